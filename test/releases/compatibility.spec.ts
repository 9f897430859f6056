// Shows that `npm run compatibility` fails for each kind of break, and not for an addition.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { findApiBreaks, findInterfaceBreaks } from '../../scripts/compatibility/find-breaks.js';
import { scratchFolder, startProcess } from '../support/processes.js';

const read = (file) => JSON.parse(readFileSync(`test/releases/0.1.0/${file}`, 'utf8'));
const SITES = '/api/v1/teams/{team}/sites';

function apiBreaksAfter(change) {
  const current = read('openapi.json');
  change({ ...current.components.schemas, paths: current.paths, sites: current.paths[SITES] });
  return findApiBreaks(read('openapi.json'), current);
}

function interfaceBreaksAfter(change) {
  const current = read('interface.json');
  change({ ...current, ...current.settings.properties, push: current.commands['copper push'] });
  return findInterfaceBreaks(read('interface.json'), current);
}

test.each([
  [`POST ${SITES} is gone`, ({ sites }) => delete sites.post],
  ['> query cursor is gone', ({ sites }) => sites.get.parameters.pop()],
  ['now requires query cursor', ({ sites }) => (sites.get.parameters.at(-1).required = true)],
  ['no longer answers 201', ({ sites }) => delete sites.post.responses[201]],
  ['needs another permission', ({ sites }) => (sites.get['x-access'] = 'sites:write')],
  ['no longer takes the credential apiKey', ({ sites }) => sites.get.security.pop()],
  ['has another operationId', ({ sites }) => (sites.get.operationId = 'Sites_all')],
  ['now requires a body', ({ sites }) => (sites.get.requestBody = sites.post.requestBody)],
  ['200 > data[] > domain is gone', ({ SiteDto }) => delete SiteDto.properties.domain],
  ['> lastError > code is gone', ({ LastErrorDto }) => delete LastErrorDto.properties.code],
  ['> health has lost the value pending', ({ SiteDto }) => SiteDto.properties.health.enum.pop()],
  ['> name can now be null', ({ SiteDto }) => (SiteDto.properties.name.nullable = true)],
  ['can now lack id', ({ SiteDto }) => SiteDto.required.shift()],
  ['> version was of type integer', ({ SiteDto }) => (SiteDto.properties.version.type = 'string')],
  ['body > domain is gone', ({ CreateSiteDto }) => delete CreateSiteDto.properties.domain],
  ['body now requires slug', ({ CreateSiteDto }) => CreateSiteDto.required.push('slug')],
  ['> name has a lower maxLength', ({ CreateSiteDto }) => (CreateSiteDto.properties.name.maxLength = 99)],
  ['> name has a higher minLength', ({ CreateSiteDto }) => (CreateSiteDto.properties.name.minLength = 2)],
  ['> name has a new pattern', ({ CreateSiteDto }) => (CreateSiteDto.properties.name.pattern = '^a')],
  ['> name now takes only some values', ({ CreateSiteDto }) => (CreateSiteDto.properties.name.enum = ['a'])],
  ['> domain no longer takes null', ({ CreateSiteDto }) => delete CreateSiteDto.properties.domain.nullable],
  [
    '> scopes[] has lost the value read',
    ({ CreateKeyDto }) => CreateKeyDto.properties.scopes.items.enum.shift(),
  ],
  ['can no longer be of type string', ({ FieldChangeDto }) => FieldChangeDto.properties.from.oneOf.shift()],
])('a change to the API is reported: %s', (expected, change) => {
  expect(apiBreaksAfter(change)).toContainEqual(expect.stringContaining(expected));
});

test.each([
  ['settings > PORT is gone', ({ settings }) => delete settings.properties.PORT],
  ['settings > PORT has another default', ({ PORT }) => (PORT.default = 8080)],
  ['settings > PORT has a higher minimum', ({ PORT }) => (PORT.minimum = 1024)],
  ['settings > COPPER_ROLE has lost the value worker', ({ COPPER_ROLE }) => COPPER_ROLE.enum.pop()],
  ['settings now requires SMTP_URL', ({ settings }) => settings.required.push('SMTP_URL')],
  ['copper admin set-quota is gone', ({ commands }) => delete commands['copper admin set-quota']],
  ['copper push > --prune is gone', ({ push }) => delete push.properties['--prune']],
  ['copper push > COPPER_API_KEY is gone', ({ push }) => delete push.properties.COPPER_API_KEY],
  ['copper push now requires --team', ({ push }) => push.required.push('--team')],
  ['GET /unsubscribe is gone', ({ routes }) => routes.splice(routes.indexOf('GET /unsubscribe'), 1)],
  ['The metric copper_syncs_due is gone', ({ metrics }) => delete metrics.copper_syncs_due],
  ['The role viewer has lost sites:read', ({ roles }) => roles.viewer.shift()],
])('a change to the rest of the interface is reported: %s', (expected, change) => {
  expect(interfaceBreaksAfter(change)).toEqual([expected]);
});

test('additions and looser rules are no break', () => {
  const apiBreaks = apiBreaksAfter(({ paths, sites, SiteDto, CreateSiteDto }) => {
    paths['/new'] = sites;
    sites.get.parameters.push({ name: 'q', in: 'query', required: false, schema: { type: 'string' } });
    SiteDto.properties.logo = CreateSiteDto.properties.logo = { type: 'string' };
    SiteDto.properties.health.enum.push('archived');
    CreateSiteDto.properties.name.maxLength = 500;
    CreateSiteDto.required = [];
  });
  const interfaceBreaks = interfaceBreaksAfter(({ settings, push }) => {
    settings.properties.COPPER_NEW = push.properties['--new'] = { type: 'string' };
  });

  expect([...apiBreaks, ...interfaceBreaks]).toEqual([]);
});

test('the command exits with 1 and names what a release had that this build lacks', async () => {
  const releases = scratchFolder();
  cpSync('test/releases/0.1.0', `${releases}/0.0.1`, { recursive: true });
  const openApi = read('openapi.json');
  const publicInterface = read('interface.json');
  openApi.components.schemas.SiteDto.properties.logo = { type: 'string' };
  publicInterface.commands['copper push'].properties['--force'] = { type: 'boolean' };
  writeFileSync(`${releases}/0.0.1/openapi.json`, JSON.stringify(openApi));
  writeFileSync(`${releases}/0.0.1/interface.json`, JSON.stringify(publicInterface));

  const { code, stderr } = await startProcess('scripts/compatibility/check.js', [], {
    TEST_RELEASES: releases,
  }).exited;

  expect(code).toBe(1);
  expect(stderr).toContain(`POST ${SITES} 201 > logo is gone`);
  expect(stderr).toContain('copper push > --force is gone');
});
