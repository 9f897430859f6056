import type { Type } from '@nestjs/common';
import { isObject } from '../../format/text/json.js';

const FIELDS = Symbol('shown-once fields and nested DTOs');

/** For each property of a DTO that matters here: `true` if it is shown once, or the DTO that it holds. */
type Fields = Record<string | symbol, true | Type>;

const fieldsOf = (prototype: object) => (Reflect.getMetadata(FIELDS, prototype) ?? {}) as Fields;

/** Used by `Output.shownOnce`, and by the decorators for nested DTOs, which may have such fields of their own. */
export const trackField =
  (marker: true | Type): PropertyDecorator =>
  (prototype, property) =>
    Reflect.defineMetadata(FIELDS, { ...fieldsOf(prototype), [property]: marker }, prototype);

/** A copy of a response in which the fields that its DTO marks are `null`, at any depth. */
export function withoutShownOnce(dto: Type, value: unknown): unknown {
  if (Array.isArray(value)) return value.map((entry) => withoutShownOnce(dto, entry));
  if (!isObject(value)) return value;
  const copy = { ...value };
  for (const [property, marker] of Object.entries(fieldsOf(dto.prototype as object)))
    copy[property] = marker === true ? null : withoutShownOnce(marker, value[property]);
  return copy;
}
