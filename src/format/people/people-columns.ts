import { foldName } from '../import/fields.js';
import { UnreadableFile } from '../import/sources.js';
import { type Row, ROWS_SEARCHED_FOR_HEADER } from '../import/tables/table.js';
import { firstCharacters } from '../text/characters.js';
import { isEmailAddress } from '../values/email.js';

const fold = (name: string) => foldName(name).normalize('NFD').replace(/\p{M}/gu, '');
const names = (list: string) => list.split(',').map(fold);

/** Of several columns for one field, the name that comes first here is taken. */
const COLUMN_NAMES = {
  externalId: names('external id'),
  email: names(
    `email, email address, user email, mail, email adresse, mailadresse, adresse email, adresse mail, courriel,
    correo electrónico, dirección de correo electrónico, dirección de correo, dirección de email, correo, endereço de email,
    indirizzo email, emailadres, adres email, epost, epostadress, eposta, eposta adresi, sähköposti, электронная почта,
    адрес электронной почты, эл. почта, почта, електронна пошта, メールアドレス, 电子邮件, 邮箱, 이메일`,
  ),
  name: names(
    `name, full name, display name, vollständiger name, nom complet, nombre completo, nome completo, imię i nazwisko, ad soyad,
    фио, nom, nombre, nome, naam, namn, navn, имя, ім'я, 氏名, 名前, 姓名, 이름`,
  ),
  firstName: names(
    'first name, given name, vorname, prénom, primeiro nome, voornaam, förnamn, fornavn, imię, etunimi, 名',
  ),
  lastName: names(
    `last name, family name, surname, nachname, familienname, nom de famille, apellidos, apellido, sobrenome, apelido, cognome,
    achternaam, efternamn, efternavn, etternavn, nazwisko, sukunimi, фамилия, прізвище, 姓`,
  ),
  tags: names(
    'tags, tag, labels, schlagwörter, étiquettes, balises, etiquetas, etichette, tagi, теги, метки, タグ, 标签',
  ),
  blocked: names('blocked'),
  properties: names('properties'),
};
export type Columns = Partial<Record<keyof typeof COLUMN_NAMES, number>>;

/** These are the ids of the tool that wrote the file, unless the team says otherwise. */
const FOREIGN_IDS = names('user id, customer id, sub, id');
const ENGLISH_NAME_PARTS = names('first name, given name, last name, family name, surname');

/** `idColumn` is the team's own choice of the column that holds the site's user ids. */
export function findColumns(header: string[], idColumn?: string): Columns {
  const folded = header.map(fold);
  const known = idColumn ? { ...COLUMN_NAMES, externalId: [fold(idColumn)] } : COLUMN_NAMES;
  const found = Object.entries(known).flatMap(([field, candidates]) => {
    const name = candidates.find((each) => folded.includes(each));
    return name === undefined ? [] : [[field, folded.indexOf(name)] as const];
  });
  return Object.fromEntries(found);
}

export interface ChosenColumns {
  columns: Columns;
  /** Beside "Prénom" or "Apellidos", "Nom" or "Nombre" is the other part of the name, however many words it has. */
  isNameAPart: boolean;
  warnings: string[];
}

/** Throws if no column says who a row is. */
export function chooseColumns({ cells: header }: Row, rows: Row[], idColumn?: string): ChosenColumns {
  const columns = findColumns(header, idColumn);
  const warnings: string[] = [];
  if (idColumn && columns.externalId === undefined)
    throw new UnreadableFile(
      `it has no column "${idColumn}"`,
      "Choose another column for your site's user ids.",
    );

  const [foreignId] = FOREIGN_IDS.flatMap((id) => header.filter((name) => fold(name) === id));
  const choose =
    foreignId &&
    `If "${foreignId}" holds your site's own user ids, choose it as the id column, or name it externalId.`;
  if (columns.externalId === undefined) {
    if (columns.email === undefined) {
      columns.email = findColumnOfAddresses(header, rows);
      if (columns.email === undefined)
        throw new UnreadableFile(
          'it has no column for an email address or a user id',
          choose ?? 'Name one email or externalId.',
        );
      warnings.push(
        `The column "${firstCharacters(header[columns.email] ?? '', 100)}" was read as the email address.`,
      );
    }
    if (choose)
      warnings.push(`Rows are matched by their address, and "${foreignId}" is kept as a property. ${choose}`);
  }
  const [part, otherPart] = [columns.firstName, columns.lastName].flatMap(
    (index = -1) => header[index] ?? [],
  );
  const isNameAPart = !!part && !otherPart && !ENGLISH_NAME_PARTS.includes(fold(part));
  return { columns, isNameAPart, warnings };
}

/** For a name in a language that is not listed: the only column that mostly holds addresses. */
function findColumnOfAddresses(header: string[], rows: Row[]): number | undefined {
  const sample = rows.slice(0, ROWS_SEARCHED_FOR_HEADER);
  const [only, another] = [...header.keys()].filter(
    (index) =>
      2 * sample.filter(({ cells }) => isEmailAddress(cells[index]?.trim() ?? '')).length > sample.length,
  );
  // In a file without a header, the first person would be lost.
  return another === undefined && !header.some((name) => isEmailAddress(name.trim())) ? only : undefined;
}
