import { readFileSync } from 'node:fs';

/** CI keeps this file equal to the routes, and conventions/routes.spec.ts checks it against the router. */
export const OPENAPI = JSON.parse(readFileSync('openapi.json', 'utf8'));

export const ROUTES = Object.entries(OPENAPI.paths).flatMap(([path, methods]) =>
  Object.entries(methods).map(([method, operation]) => ({
    name: `${method.toUpperCase()} ${path}`,
    method,
    path,
    access: operation['x-access'],
    query: operation.parameters.filter((parameter) => parameter.in === 'query'),
    body: resolveSchema(operation.requestBody?.content['application/json']?.schema),
    operation,
  })),
);

export function resolveSchema(schema) {
  return schema?.$ref ? OPENAPI.components.schemas[schema.$ref.split('/').at(-1)] : schema;
}

/** Every route of the router, also those that openapi.json leaves out. */
export function servedRoutes(copper) {
  // The router prints a tree, in which each line holds a piece of a path and the methods that end there.
  const pieces = [];
  return copper.app
    .getHttpAdapter()
    .getInstance()
    .printRoutes()
    .split('\n')
    .flatMap((line) => {
      const [, indent, piece, methods = ''] = /^(.*?)── (\S+)(?: \((.+)\))?$/.exec(line) ?? [];
      if (piece) pieces.splice(Math.floor(indent.length / 4), Infinity, piece);
      const path = pieces.join('').replace(/:(\w+)/g, '{$1}');
      return methods
        .split(', ')
        .flatMap((method) => (method && method !== 'HEAD' ? [`${method} ${path}`] : []));
    });
}
