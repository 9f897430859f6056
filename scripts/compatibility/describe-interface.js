import { RequestMethod } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import { z } from 'zod';
import { program } from '#dist/cli/program.js';
import { PERMISSIONS, roleAllows } from '#dist/platform/access/permissions.js';
import { ROLES } from '#dist/platform/access/roles.js';
import { ENVIRONMENT } from '#dist/platform/config/environment.js';
import { MetricsService } from '#dist/platform/metrics/metrics.service.js';

/** @typedef {import('@nestjs/common').INestApplication} App */
/** @typedef {import('./compare-schemas.js').Schema} Schema */
/** @typedef {ReturnType<typeof describeInterface>} PublicInterface */

/**
 * What programs can rely on that the OpenAPI document does not describe.
 * @param {App} app
 */
export function describeInterface(app) {
  return {
    settings: describeSettings(),
    commands: Object.fromEntries(describeCommands(program, 'copper')),
    routes: listRoutes(app),
    metrics: listMetrics(app),
    roles: Object.fromEntries(
      ROLES.map((role) => [role, PERMISSIONS.filter((permission) => roleAllows(role, permission))]),
    ),
  };
}

/** @returns {Schema} The environment as if it were a request body, so that one comparison serves both. */
function describeSettings() {
  const toSchema = (/** @type {'input' | 'output'} */ io) =>
    /** @type {Schema} */ (z.toJSONSchema(ENVIRONMENT, { io, unrepresentable: 'any' }));
  // Patterns are checked on a variable's text, and ranges on the number that it is read as.
  const asText = toSchema('input');
  const asValue = toSchema('output');
  const properties = Object.fromEntries(
    Object.entries(asText.properties ?? {}).map(([name, schema]) => [
      name,
      { ...schema, ...asValue.properties?.[name] },
    ]),
  );
  // This default differs from one machine to the next.
  delete properties.COPPER_DATA_DIR?.default;
  return { type: 'object', properties, required: asText.required ?? [] };
}

/**
 * Each command's arguments and flags as the fields of an object. An argument is named by its position.
 * @type {(command: import('commander').Command, name: string) => Array<[string, Schema]>}
 */
function describeCommands(command, name) {
  /** @type {Record<string, Schema>} */
  const properties = {};
  const required = [];
  for (const [index, argument] of command.registeredArguments.entries()) {
    properties[`argument ${index + 1}`] = { type: argument.variadic ? 'array' : 'string' };
    if (argument.required) required.push(`argument ${index + 1}`);
  }
  for (const option of command.options) {
    const type = option.isBoolean() ? 'boolean' : 'string';
    for (const spelling of [option.long, option.short, option.envVar])
      if (spelling) properties[spelling] = { type, enum: option.argChoices, default: option.defaultValue };
    if (option.mandatory) required.push(option.long ?? option.flags);
  }
  return [
    [name, { type: 'object', properties, required }],
    ...command.commands.flatMap((subcommand) => describeCommands(subcommand, `${name} ${subcommand.name()}`)),
  ];
}

/**
 * Every controller's routes, which include the pages, feeds and metrics that OpenAPI leaves out.
 * @param {App} app
 */
function listRoutes(app) {
  const routes = [];
  for (const module of app.get(ModulesContainer).values()) {
    for (const { metatype: controller } of module.controllers.values()) {
      if (!controller) continue;
      const prefix = Reflect.getMetadata('path', controller);
      for (const { value: handler } of Object.values(
        Object.getOwnPropertyDescriptors(controller.prototype),
      )) {
        const method = handler && RequestMethod[Reflect.getMetadata('method', handler)];
        if (!method) continue;
        for (const path of [Reflect.getMetadata('path', handler)].flat())
          routes.push(`${method} /${`${prefix}/${path}`.split('/').filter(Boolean).join('/')}`);
      }
    }
  }
  return routes.sort();
}

/**
 * Each of Copper's own metrics, with the names of its labels.
 * @type {(app: App) => Record<string, string[]>}
 */
function listMetrics(app) {
  const metrics = app.get(MetricsService).registry.getMetricsAsArray();
  return Object.fromEntries(
    metrics
      .filter(({ name }) => name.startsWith('copper_'))
      .map((metric) => [metric.name, Reflect.get(metric, 'labelNames')]),
  );
}
