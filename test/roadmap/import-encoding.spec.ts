// Every import that is given an encoding reads the file in it, or refuses the file.
import iconv from 'iconv-lite';
import { useCopper } from '../support/copper.js';
import { zip } from '../support/files.js';

const copper = useCopper();

test.each([
  ['roadmap-imports', 'plan.csv', 'title\nЛампа', '/roadmap-items', 'title'],
  ['roadmap-imports', 'plan.json', '[{ "title": "Лампа" }]', '/roadmap-items', 'title'],
  ['people-imports', 'people.csv', 'email,name\na@example.com,Лампа', '/people', 'name'],
  ['changelog-imports', 'CHANGELOG.md', '## 1.0.0\n\nЛампа', '/changelog-entries', 'content'],
])('%s refuses %s in Windows-1251 until that is chosen', async (route, name, text, list, field) => {
  const site = await copper.site();
  const send = (encoding) =>
    site.post(`/${route}?encoding=${encoding}`).attach('files', iconv.encode(text, 'win1251'), name);
  expect((await send('utf-8')).text).toMatch(/not valid UTF-8.*Windows-1251.*Choose its encoding/);
  expect((await send('shift_jis')).text).toContain('not valid SHIFT_JIS');
  expect(await site.list(list)).toEqual([]);
  await send('windows-1251').expect(200);
  expect(await site.list(list)).toMatchObject([{ [field]: 'Лампа' }]);
});

test('a name in a zip that is not UTF-8 is not guessed in silence', async () => {
  const site = await copper.site();
  const name = iconv.encode('Лампа', 'cp866').toString('latin1');
  const archive = Buffer.from(
    zip({ 'ABCDE.md': 'Text' }, 0).toString('latin1').replaceAll('ABCDE', name),
    'latin1',
  );
  const preview = async (encoding) =>
    (await site.upload({ 'a.zip': archive }, `dryRun&encoding=${encoding}`)).body;
  expect((await preview('utf-8')).warnings).toContainEqual(
    expect.objectContaining({ code: 'name_encoding_guessed' }),
  );
  expect((await preview('ibm866')).entries).toMatchObject([{ title: 'Лампа' }]);
});
