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
  const file = readPeopleCsv(`id${separator}value\n1${separator}"${cell}"`);
  expect([file.people[0].properties.value, file.warnings.length]).toEqual([value, warnings]);
});

test('text in a column of numbers gets one warning', () => {
  const { warnings } = readPeopleCsv('id,revenue,plan\n1,#DIV/0!,trade\n2,40,retail\n3,n/a,retail');
  expect(warnings).toEqual([{ row: 2, message: expect.stringContaining('"#DIV/0!" in the column revenue') }]);
});

test('a bad row costs only itself', () => {
  const { people, skipped, warnings } = readPeopleCsv(
    'id,name,__proto__\n1.23E+15,Rounded,\n2,"Open,\n3,Fine,x\n4,Too,many,cells',
  );
  expect(people).toMatchObject([{ externalId: '3', properties: {} }]);
  expect(skipped.map(({ row }) => row)).toEqual([2, 3, 5]);
  expect(warnings).toEqual([{ row: 1, message: expect.stringContaining('reserved') }]);
});
