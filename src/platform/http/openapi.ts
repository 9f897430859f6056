import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import type { AccessRule } from '../access/access.js';
import { isOpenToKeys } from '../access/permissions.js';
import { VERSION } from '../package-info.js';
import { Output } from './output.js';

class FieldErrorDto {
  @Output.text() path!: string;
  @Output.text() message!: string;
}

class ProblemDto {
  @Output.text() type!: string;
  @Output.text() title!: string;
  @Output.integer() status!: number;
  @Output.text({ description: 'Stable, for programs.' }) code!: string;
  @Output.text({ description: 'For people.' }) detail!: string;
  @Output.text() requestId!: string;
  @Output.schema({ type: FieldErrorDto, isArray: true, required: false }) errors?: FieldErrorDto[];
}

type Operation = NonNullable<OpenAPIObject['paths'][string]['get']> & { 'x-access'?: AccessRule };

const PROBLEM = {
  description: 'An error, as RFC 9457 problem details',
  content: { 'application/problem+json': { schema: { $ref: '#/components/schemas/ProblemDto' } } },
};

export function buildOpenApi(app: INestApplication): OpenAPIObject {
  const base = new DocumentBuilder()
    .setTitle('Copper')
    .setDescription(
      "Your sites' roadmaps and blog figures. Sign up or log in, then give the token to Authorize.",
    )
    .setVersion(VERSION)
    .setLicense('MIT', 'https://opensource.org/license/mit')
    .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: undefined })
    .addApiKey({ type: 'apiKey', in: 'header', name: 'x-api-key' }, 'apiKey')
    .build();
  const document = SwaggerModule.createDocument(app, base, {
    extraModels: [ProblemDto],
    operationIdFactory: (controller, method) => `${controller.replace(/Controller$/, '')}_${method}`,
  });
  for (const [path, methods] of Object.entries(document.paths)) {
    for (const operation of Object.values(methods) as Operation[]) complete(operation, path);
  }
  return document;
}

/** Swagger UI comes from the package's own files, and asks no validator service. */
export function serveOpenApi(app: INestApplication, basePath: string): void {
  let document: OpenAPIObject | undefined;
  const build = () => ({ ...buildOpenApi(app), ...(basePath && { servers: [{ url: basePath }] }) });
  SwaggerModule.setup('api-docs', app, () => (document ??= build()), {
    jsonDocumentUrl: 'openapi.json',
    raw: ['json'],
    customSiteTitle: 'Copper API',
    swaggerOptions: { validatorUrl: null },
  });
}

/** Adds what follows from a route's path and access rule. */
function complete(operation: Operation, path: string): void {
  const access = operation['x-access'];
  operation.responses.default ??= PROBLEM;
  const takesKeys =
    access === 'caller' ||
    (access !== undefined && access !== 'public' && access !== 'user' && isOpenToKeys(access));
  const schemes = access === 'public' ? [] : takesKeys ? ['bearer', 'apiKey'] : ['bearer'];
  operation.security = schemes.map((scheme) => ({ [scheme]: [] }));
  if (access?.includes(':')) operation.description = `Needs \`${access}\`.`;

  const declared = (operation.parameters ?? []).map(
    (parameter) => 'name' in parameter && parameter.in === 'path' && parameter.name,
  );
  const readByGuard = (['team', 'site', 'slug'] as const).filter(
    (name) => path.includes(`{${name}}`) && !declared.includes(name),
  );
  operation.parameters = [
    ...readByGuard.map((name) => ({
      name,
      in: 'path' as const,
      required: true,
      description: name === 'slug' ? "The portal's public slug." : `The ${name}'s slug or id.`,
      schema: { type: 'string' },
    })),
    ...(operation.parameters ?? []),
  ];
}
