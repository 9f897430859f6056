import { readPeopleCsv } from './people-csv.js';

test.each([
  'Email,First name,Last name,Revenue\na@example.com,Ay,Example,1200.5',
  'Customers\r\n\r\nE-Mail Address;Full Name;Revenue\r\nA@Example.com;Ay Example;1200,5\r\n;;\r\n',
  'Revenue\temail\tname\n1200.5\t a@example.com \tAy Example',
])('%j is one person', (text) => {
  expect(readPeopleCsv(text)).toMatchObject({
    people: [{ email: 'a@example.com', name: 'Ay Example', properties: { Revenue: 1200.5 } }],
    skipped: [],
    warnings: [],
  });
});

test.each([
  [',', '1,200', '1,200', 1],
  [';', '1.200', '1.200', 1],
  [',', '$40', '$40', 1],
  [',', '1.2E+03', '1.2E+03', 1],
  [',', '１２．５', '１２．５', 1],
  [',', '1.200', 1.2, 0],
  [',', '01234', '01234', 0],
  [',', '12345678901234567890', '12345678901234567890', 0],
  [',', 'TRUE', true, 0],
  [',', '-3', -3, 0],
])('with the separator %s, the property %s is %j, with %i warnings', (separator, cell, value, warnings) => {
  const file = readPeopleCsv(`externalId${separator}value\n1${separator}"${cell}"`);
  expect([file.people[0].properties.value, file.warnings.length]).toEqual([value, warnings]);
});

test('text in a column of numbers gets one warning', () => {
  const { warnings } = readPeopleCsv('externalId,revenue,plan\n1,#DIV/0!,trade\n2,40,retail\n3,n/a,retail');
  expect(warnings).toEqual([{ row: 2, message: expect.stringContaining('"#DIV/0!" in the column revenue') }]);
});

test('a bad row costs only itself', () => {
  const { people, skipped, warnings } = readPeopleCsv(
    'externalId,name,__proto__\n1.23E+15,Rounded,\n2,"Open,\n3,Fine,x\n4,Too,many,cells',
  );
  expect(people).toMatchObject([{ externalId: '3', properties: {} }]);
  expect(skipped.map(({ row }) => row)).toEqual([2, 3, 5]);
  expect(warnings).toEqual([{ row: 1, message: expect.stringContaining('reserved') }]);
});

test.each([
  ['E-Mail-Adresse;Vorname;Nachname', 'a@example.com;Ay;Example'],
  ['E-Mail;Vorname;Name', 'a@example.com;Ay;Example'],
  ['Adresse e-mail;Prénom;Nom', 'a@example.com;Ay;Example'],
  ['Dirección de correo electrónico,Nombre,Apellidos', 'a@example.com,Ay,Example'],
  ['Correo electronico,Nombre', 'a@example.com,Ay Example'],
  ['Электронная почта;Имя;Фамилия', 'a@example.com;Ay;Example'],
  ['メールアドレス,氏名', 'a@example.com,Ay Example'],
  ['Email*,Name,First name', 'a@example.com,Ay Example,Ay'],
])('the columns %s are an address and a name', (header, row) => {
  const { people, warnings } = readPeopleCsv(`${header}\n${row}`);
  expect([people, warnings]).toEqual([
    [{ row: 2, email: 'a@example.com', name: 'Ay Example', tags: [], properties: {} }],
    [],
  ]);
});

test('a column with an unknown name is the address if no other could be', () => {
  expect(readPeopleCsv('Nafn,Netfang\nAy,a@example.com')).toMatchObject({
    people: [{ email: 'a@example.com' }],
    warnings: [{ message: 'The column "Netfang" was read as the email address.' }],
  });
  for (const text of ['A,B\na@example.com,b@example.com', 'a@example.com\nb@example.com'])
    expect(() => readPeopleCsv(text)).toThrow('no column for an email address');
});

test.each(['id', 'Customer ID', 'User ID', 'user_id', 'Sub'])(
  'the column %s holds user ids only if the team says so',
  (name) => {
    const text = `${name},email\n1,a@example.com`;
    expect(readPeopleCsv(text)).toMatchObject({
      people: [{ externalId: undefined, properties: { [name]: 1 } }],
      warnings: [{ message: expect.stringContaining('choose it as the id column') }],
    });
    expect(readPeopleCsv(text, name)).toMatchObject({ people: [{ externalId: '1' }], warnings: [] });
    expect(() => readPeopleCsv(`${name},name\n1,Ay`)).toThrow('no column for an email address or a user id');
    expect(() => readPeopleCsv(text, 'Number')).toThrow('no column "Number"');
  },
);

test.each([
  ['"Trade","Early access"', ['Trade', 'Early access']],
  ['"Trade"', ['Trade']],
  ['"Lamps, shades", "Trade"', ['Lamps, shades', 'Trade']],
  ['27" screens, Trade', ['27" screens', 'Trade']],
])('the tags %s are %j', (cell, tags) => {
  const { people } = readPeopleCsv(`email,tags\na@example.com,"${cell.replaceAll('"', '""')}"`);
  expect(people[0].tags).toEqual(tags);
});

test('a long value is cut, and the person is kept', () => {
  const rows = ['a', 'b'].map((name) => `${name}@example.com,${'n'.repeat(201)},${'x'.repeat(501)}`);
  const { people, skipped, warnings } = readPeopleCsv(['email,name,Note', ...rows].join('\n'));
  expect(people[1]).toMatchObject({
    name: `${'n'.repeat(199)}…`,
    properties: { Note: `${'x'.repeat(499)}…` },
  });
  expect([skipped, warnings]).toEqual([
    [],
    [
      { row: 2, message: 'The property "Note" has more than 500 characters, and was cut. Found 2 times.' },
      { row: 2, message: 'The name has more than 200 characters, and was cut. Found 2 times.' },
    ],
  ]);
});

test.each([
  ['Signup date', '46091', '2026-03-10'],
  ['createdAt', '46091.75', '2026-03-10'],
  ['OPTIN_TIME', '46091', '2026-03-10'],
  ['Geburtsdatum', '29221', '1980-01-01'],
  ['Revenue', '46091', 46091],
  ['Revenue to date', '46091', 46091],
  ['Customer since', '2019', 2019],
])('in the column %s, %s is %j', (name, cell, value) => {
  const { people, warnings } = readPeopleCsv(`email,${name}\na@example.com,${cell}`);
  expect(people[0].properties[name]).toBe(value);
  expect(warnings).toHaveLength(value === 2019 ? 0 : 1);
});

test.each([
  ['First Name,Name', 'Bob,Robert Example', 'Robert Example'],
  ['Name,Last Name', 'Example Ltd,Smith', 'Example Ltd'],
  ['Name,Last Name', 'Bob,Example', 'Bob Example'],
  ['Prénom,Nom', 'Jean,de la Exemple', 'Jean de la Exemple'],
])('the columns %s with %s give the name %j', (header, cells, name) => {
  expect(readPeopleCsv(`email,${header}\na@example.com,${cells}`).people[0].name).toBe(name);
});

test.each([
  ...[
    'Last Order',
    'Trial Ends',
    'Added',
    'Start',
    'Timestamp',
    'Angemeldet am',
    'Erstellt',
    'Créé le',
    'Создан',
    'Data',
    '登録日',
  ].map((name) => [name, 46091, '2026-03-10', 1]),
  ['Birthday', 25000, '1968-06-11', 1],
  ['Renewal', 12000, 12000, 0],
  ['Wanneer', 46091, 46091, 1],
])('in the column %s, %d is %j', (name, cell, value, warningCount) => {
  const { people, warnings } = readPeopleCsv(`email,${name}\na@example.com,${cell}`);
  expect([people[0].properties[name], warnings.length]).toEqual([value, warningCount]);
});
