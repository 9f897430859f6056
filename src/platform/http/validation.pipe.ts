import {
  type ArgumentMetadata,
  Injectable,
  type PipeTransform,
  SetMetadata,
  type ValidationError,
  ValidationPipe,
} from '@nestjs/common';
import { storable } from '../../format/text/characters.js';
import { isObject, rewriteStrings } from '../../format/text/json.js';
import { type FieldError, invalidField, invalidInput, Problem } from './problem.js';

const MOST_ERRORS = 50;

const IS_LENIENT = Symbol('ignores unknown fields');

/** For input from clients that were written for another server, and for links that gather parameters on their way. */
export const IgnoresUnknownFields = (): ClassDecorator => SetMetadata(IS_LENIENT, true);

const optionsFor = (forbidNonWhitelisted: boolean) => ({
  transform: true,
  whitelist: true,
  forbidNonWhitelisted,
  stopAtFirstError: true,
  exceptionFactory: (errors: ValidationError[]) => invalidInput(flatten(errors, '').slice(0, MOST_ERRORS)),
});

@Injectable()
export class InputValidationPipe implements PipeTransform {
  private readonly strict = new ValidationPipe(optionsFor(true));
  private readonly lenient = new ValidationPipe(optionsFor(false));

  transform(value: unknown, metadata: ArgumentMetadata): Promise<unknown> {
    if (metadata.type !== 'body' && metadata.type !== 'query') return Promise.resolve(value);
    if (value instanceof Problem) throw value;
    const sent = value ?? {};
    if (!isObject(sent) || Buffer.isBuffer(sent)) throw invalidField('', 'The body must be a JSON object');
    // A form leaves its unused filters empty, and means "not set" by that. But a bare ?dryRun must not be dropped.
    const isUnset = (name: string, each: unknown) =>
      metadata.type === 'query' &&
      each === '' &&
      Reflect.getMetadata('design:type', metadata.metatype?.prototype as object, name) !== Boolean;
    const entries = Object.entries(sent).filter(([name, each]) => !isUnset(name, each));
    const pipe = Reflect.hasMetadata(IS_LENIENT, metadata.metatype ?? Object) ? this.lenient : this.strict;
    return pipe.transform(rewriteStrings(Object.fromEntries(entries), storable), metadata);
  }
}

function flatten(errors: ValidationError[], parent: string): FieldError[] {
  return errors.flatMap(({ property, constraints = {}, children = [] }) => {
    const path =
      parent === '' ? property : /^\d+$/.test(property) ? `${parent}[${property}]` : `${parent}.${property}`;
    const messages = constraints.whitelistValidation
      ? [`${property} is not a known field`]
      : Object.values(constraints);
    return [...messages.map((message) => ({ path, message })), ...flatten(children, path)];
  });
}
