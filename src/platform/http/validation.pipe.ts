import {
  type ArgumentMetadata,
  Injectable,
  type PipeTransform,
  SetMetadata,
  type ValidationError,
  ValidationPipe,
} from '@nestjs/common';
import { toStorableText } from '../../format/text/characters.js';
import { isObject, rewriteStrings } from '../../format/text/json.js';
import type { FieldType } from './field-type.js';
import { FIELD_CONSTRAINT } from './field.js';
import { type FieldError, invalidField, invalidInput, Problem } from './problem.js';

const MAX_ERRORS = 50;

const IS_LENIENT = Symbol('ignores unknown fields');

/**
 * Marks a DTO whose unknown fields are dropped and not rejected. It is for clients written for another server, and
 * for links that pick up tracking parameters.
 */
export const IgnoresUnknownFields = (): ClassDecorator => SetMetadata(IS_LENIENT, true);

const optionsFor = (forbidNonWhitelisted: boolean) => ({
  transform: true,
  whitelist: true,
  forbidNonWhitelisted,
  stopAtFirstError: true,
  exceptionFactory: (errors: ValidationError[]) => invalidInput(toFieldErrors(errors).slice(0, MAX_ERRORS)),
});

@Injectable()
export class InputValidationPipe implements PipeTransform {
  private readonly strict = new ValidationPipe(optionsFor(true));
  private readonly lenient = new ValidationPipe(optionsFor(false));

  /** Most reads have no query, and for each DTO it is enough to find out once that this is valid. */
  private readonly validWhenEmpty = new WeakSet<object>();

  async transform(value: unknown, metadata: ArgumentMetadata): Promise<unknown> {
    const { type, metatype } = metadata;
    if (type !== 'body' && type !== 'query') return value;
    if (value instanceof Problem) throw value;
    const sent = value ?? {};
    if (!isObject(sent) || Buffer.isBuffer(sent)) throw invalidField('', 'The body must be a JSON object');
    // Forms send unused filters as empty parameters, which count as not set. A boolean is the exception, because a
    // bare ?dryRun means true.
    const isUnset = (name: string, each: unknown) =>
      type === 'query' &&
      each === '' &&
      Reflect.getMetadata('design:type', metatype?.prototype as object, name) !== Boolean;
    const entries = Object.entries(sent).filter(([name, each]) => !isUnset(name, each));
    const isEmptyQuery = metatype && type === 'query' && entries.length === 0;
    if (isEmptyQuery && this.validWhenEmpty.has(metatype)) return new metatype() as unknown;
    const pipe = Reflect.hasMetadata(IS_LENIENT, metatype ?? Object) ? this.lenient : this.strict;
    const valid: unknown = await pipe.transform(
      rewriteStrings(Object.fromEntries(entries), toStorableText),
      metadata,
    );
    if (isEmptyQuery && valid instanceof metatype) this.validWhenEmpty.add(metatype);
    return valid;
  }
}

function toFieldErrors(errors: ValidationError[], parent?: string): FieldError[] {
  return errors.flatMap((error) => {
    const { property, constraints, children = [] } = error;
    // No DTO has a field whose name is a number, so a number is an index unless the client invented that field.
    const isIndex = /^\d+$/.test(property) && !constraints?.whitelistValidation;
    const path = parent === undefined ? property : parent + (isIndex ? `[${property}]` : `.${property}`);
    return [...ownErrors(error, path), ...toFieldErrors(children, path)];
  });
}

/** A list of plain values or a map is one input of a form, so its error has the field's path and names the entry in its message. */
function ownErrors({ value, constraints = {}, contexts = {} }: ValidationError, path: string): FieldError[] {
  const type = contexts[FIELD_CONSTRAINT] as FieldType | undefined;
  const entry = type?.findEntryError?.(value);
  if (entry) {
    const entryPath = path + entry.path;
    return [{ path: type?.holdsDtos ? entryPath : path, message: `${entryPath} ${entry.message}` }];
  }
  const messages = constraints.whitelistValidation ? ['is not a known field'] : Object.values(constraints);
  return messages.map((message) => ({ path, message: `${path} ${message}` }));
}
