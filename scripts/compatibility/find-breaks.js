import { compareSchemas } from './compare-schemas.js';

/** @typedef {import('./compare-schemas.js').Schema} Schema */
/** @typedef {import('./describe-interface.js').PublicInterface} PublicInterface */
/** @typedef {Record<string, { schema: Schema }>} Content By media type. */
/**
 * @typedef {object} Operation
 * @property {string} operationId
 * @property {Array<{ name: string, in: string, required: boolean, schema: Schema }>} parameters
 * @property {{ required: boolean, content: Content }} [requestBody]
 * @property {Record<string, { content?: Content }>} responses
 * @property {Array<Record<string, unknown>>} security
 */
/** @typedef {{ paths: Record<string, Record<string, Operation>>, components: { schemas: Record<string, Schema> } }} OpenApi */

/**
 * Lists how an OpenAPI document breaks a program that was written against a released one.
 * @type {(released: OpenApi, current: OpenApi) => string[]}
 */
export function findApiBreaks(released, current) {
  const currentPaths = inlineReferences(current);
  return Object.entries(inlineReferences(released)).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, before]) => {
      const route = `${method.toUpperCase()} ${path}`;
      const after = currentPaths[path]?.[method];
      return after ? [...compareOperations(before, after, route)] : [`${route} is gone`];
    }),
  );
}

/**
 * The same for settings, commands, routes outside OpenAPI, metrics and roles.
 * @type {(released: PublicInterface, current: PublicInterface) => string[]}
 */
export function findInterfaceBreaks(released, current) {
  return [
    ...compareSchemas(released.settings, current.settings, 'request', 'settings'),
    ...Object.entries(released.commands).flatMap(([name, before]) => {
      const after = current.commands[name];
      return after ? compareSchemas(before, after, 'request', name) : [`${name} is gone`];
    }),
    ...missing(released.routes, current.routes).map((route) => `${route} is gone`),
    ...compareLists('The metric', released.metrics, current.metrics),
    ...compareLists('The role', released.roles, current.roles),
  ];
}

/** @type {(released: Operation, current: Operation, route: string) => Generator<string>} */
function* compareOperations(released, current, route) {
  // Generated clients name their methods after it.
  if (released.operationId !== current.operationId) yield `${route} has another operationId`;
  if (Reflect.get(released, 'x-access') !== Reflect.get(current, 'x-access'))
    yield `${route} needs another permission`;
  for (const scheme of missing(released.security.flatMap(Object.keys), current.security.flatMap(Object.keys)))
    yield `${route} no longer takes the credential ${scheme}`;

  yield* compareSchemas(parametersAsObject(released), parametersAsObject(current), 'request', route);
  if (current.requestBody?.required && !released.requestBody?.required) yield `${route} now requires a body`;
  yield* compareContent(
    released.requestBody?.content,
    current.requestBody?.content,
    'request',
    `${route} body`,
  );

  for (const [status, { content }] of Object.entries(released.responses)) {
    const response = current.responses[status];
    if (response) yield* compareContent(content, response.content, 'response', `${route} ${status}`);
    else yield `${route} no longer answers ${status}`;
  }
}

/** @type {(released: Content | undefined, current: Content | undefined, direction: 'request' | 'response', place: string) => string[]} */
function compareContent(released, current, direction, place) {
  return Object.entries(released ?? {}).flatMap(([mediaType, { schema }]) =>
    current?.[mediaType]
      ? compareSchemas(schema, current[mediaType].schema, direction, place)
      : [`${place} is no longer ${mediaType}`],
  );
}

/** @type {(operation: Operation) => Schema} */
function parametersAsObject({ parameters }) {
  const nameOf = (/** @type {Operation['parameters'][number]} */ { name, in: place }) => `${place} ${name}`;
  return {
    properties: Object.fromEntries(parameters.map((parameter) => [nameOf(parameter), parameter.schema])),
    required: parameters.filter(({ required }) => required).map(nameOf),
  };
}

/** @type {(what: string, released: Record<string, string[]>, current: Record<string, string[]>) => string[]} */
function compareLists(what, released, current) {
  return Object.entries(released).flatMap(([name, entries]) =>
    current[name]
      ? missing(entries, current[name]).map((entry) => `${what} ${name} has lost ${entry}`)
      : [`${what} ${name} is gone`],
  );
}

/** @type {(released: string[], current: string[]) => string[]} */
const missing = (released, current) => released.filter((entry) => !current.includes(entry));

/**
 * The paths with each `$ref` replaced by its schema, so that a schema may be renamed or split.
 * @type {(document: OpenApi) => OpenApi['paths']}
 */
function inlineReferences({ paths, components }) {
  /** @type {(value: unknown) => any} */
  const inline = (value) =>
    JSON.parse(JSON.stringify(value), (_, node) => {
      if (node?.$ref) return inline(components.schemas[node.$ref.split('/').at(-1)]);
      // Nest wraps a reference in allOf where it stands beside a description or `nullable`.
      return node?.allOf ? Object.assign({}, ...node.allOf, node, { allOf: undefined }) : node;
    });
  return inline(paths);
}
