// These DTOs have shapes that no route has yet. They are built by hand, because tests are compiled without decorators.
const { Input } = await importBuilt('platform/http/input');
const { Output } = await importBuilt('platform/http/output');
const { withoutShownOnce } = await importBuilt('platform/http/shown-once');
const { InputValidationPipe } = await importBuilt('platform/http/validation.pipe');

/** Jest gives each test file its own `Object`, and class-validator checks nested values with `instanceof`. */
const ApplicationObject = Input.constructor;

function dto(fields, Parent = ApplicationObject) {
  class Dto extends Parent {}
  for (const [name, decorator] of Object.entries(fields)) decorator(Dto.prototype, name);
  return Dto;
}

describe('a nested body', () => {
  const Link = dto({
    label: Input.text({ max: 5 }),
    tags: Input.text({ max: 5, listOf: 2, optional: true }),
  });
  const Row = dto({ links: Input.object(Link, { listOf: 2, minEntries: 1 }) });
  const Message = dto({
    row: Input.object(Row),
    link: Input.object(Link, { optional: true, nullable: true }),
  });
  const validate = async (body) =>
    new InputValidationPipe().transform(body, { type: 'body', metatype: Message });
  const errorsOf = (body) =>
    validate(body).then(
      () => [],
      ({ extras }) => extras.errors,
    );

  test('is normalized like a flat one', async () => {
    const body = await validate({ row: { links: [{ label: ' a ', tags: [' b '] }] }, link: null });

    expect(JSON.parse(JSON.stringify(body))).toEqual({
      row: { links: [{ label: 'a', tags: ['b'] }] },
      link: null,
    });
  });

  const withLinks = (...links) => ({ row: { links } });
  const link = { label: 'a' };

  test.each([
    [{}, 'row', 'is required'],
    [{ row: null }, 'row', 'must be an object'],
    [{ row: [{ links: [link] }] }, 'row', 'must be an object'],
    [{ row: { links: link } }, 'row.links', 'must be a list of 1 to 2'],
    [withLinks(), 'row.links', 'must be a list of 1 to 2'],
    [withLinks(link, link, link), 'row.links', 'must be a list of 1 to 2'],
    [withLinks(link, [link]), 'row.links[1]', 'must be an object'],
    [withLinks(link, {}), 'row.links[1].label', 'is required'],
    [withLinks({ ...link, 7: true }), 'row.links[0].7', 'is not a known field'],

    [{ ...withLinks(link), link: { label: 'too long' } }, 'link.label', 'must have at most 5 characters'],
  ])('%j is refused at %s', async (body, path, problem) => {
    expect(await errorsOf(body)).toEqual([{ path, message: `${path} ${problem}` }]);
  });

  test('a wrong entry in a list of plain values is named in the message', async () => {
    expect(await errorsOf(withLinks({ ...link, tags: ['a', 5] }))).toEqual([
      { path: 'row.links[0].tags', message: 'row.links[0].tags[1] must be text' },
    ]);
  });
});

test("the fields that a DTO marks as shown once are cleared at any depth, and users' data of the same name is not", () => {
  const Device = dto({ token: Output.shownOnce(), key: Output.text() });
  const Base = dto({ password: Output.shownOnce() });
  const App = dto(
    { devices: Output.list(Device), first: Output.object(Device), properties: Output.json() },
    Base,
  );
  const properties = { key: 'C major', secret: 'ingredient', token: 'of thanks' };
  const response = { password: 'p', devices: [{ token: 't', key: 'k' }], first: null, properties };

  expect(withoutShownOnce(App, response)).toEqual({
    password: null,
    devices: [{ token: null, key: 'k' }],
    first: null,
    properties,
  });
  expect([response.password, response.devices[0].token]).toEqual(['p', 't']);
});
