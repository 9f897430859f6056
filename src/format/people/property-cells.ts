import { fromDayNumber } from '../import/tables/table-dates.js';
import type { Row } from '../import/tables/table.js';
import { firstCharacters } from '../text/characters.js';
import type { PropertyValue } from './person-fields.js';

const LOOKS_LIKE_AMOUNT =
  /^(?:\p{Sc} ?-?\d[\d.,' ]{0,20}|-?\d[\d.,' ]{0,20}\s?\p{Sc}|-?\d{1,3}(?:[.,'’\s]\d{3})+(?:[.,]\d+)?|-?\d+[.,]\d+(?:E[+-]\d+)?)$/u;

/** A number such as 46000 may as well be a revenue or a postcode, so only the column's name makes it a date. */
const NAMES_A_DATE =
  /(?<!\bto )\bdate\b|\b(?:fecha|timestamp)\b|datum\b|дата|создан|日$|日期|^data(?:$| d[eia] )|\b(?:at|on|since|until|seit|am|depuis|le)$|\b(?:created|erstellt|added|updated|joined|registered|subscribed|start(?:s|ed)?|end(?:s|ed)?|expires|expiry|renewal|signup|signed up|last (?:changed|modified|seen|login|active|visit|order|purchase)|(?:optin|confirm) time)$/;
const NAMES_A_BIRTHDAY = /\b(?:dob|birth\w*|born)\b|geburt|naissance|nacimiento|nasci|рожден|生年月日/;
/** Day numbers of five digits begin in 1927. Only a birthday is that long ago. */
const FIRST_YEARS = { birthday: 1927, other: 1990 };
/** The years 2015 to 2035, in which a column of another name is suspected of holding days. */
const RECENT_DAYS = { first: 42_005, last: 49_674 };

/** Reads the cells of one column as the values of a property. */
export class PropertyColumn {
  private readonly holdsDayNumbers: boolean;
  private readonly firstYear: number;
  /** The first row, if all of the column's numbers could be recent days although its name does not say so. */
  private readonly doubtfulRow?: Row;
  private hasNumbers = false;
  private firstText?: { row: number; cell: string };
  private firstDay?: { row: number; cell: string; day: string };

  constructor(
    readonly name: string,
    readonly index: number,
    rows: Row[],
    private readonly hasDecimalComma: boolean,
  ) {
    const words = name
      .replace(/(?<=\p{Ll})(?=\p{Lu})|[_-]/gu, ' ')
      .replace(/ ?\(.*/s, '')
      .toLowerCase();
    const isBirthday = NAMES_A_BIRTHDAY.test(words);
    this.firstYear = FIRST_YEARS[isBirthday ? 'birthday' : 'other'];
    const isOtherNumber = (cell = '') =>
      /^-?[\d.,]+$/.test(cell) &&
      cell !== '0' &&
      !/\..*\./.test(cell) &&
      !fromDayNumber(cell, this.firstYear);
    this.holdsDayNumbers =
      (isBirthday || NAMES_A_DATE.test(words)) && !rows.some(({ cells }) => isOtherNumber(cells[index]));
    const isRecentDay = (cell = '') => Number(cell) >= RECENT_DAYS.first && Number(cell) <= RECENT_DAYS.last;
    if (!this.holdsDayNumbers && rows.every(({ cells }) => !cells[index] || isRecentDay(cells[index])))
      this.doubtfulRow = rows.find(({ cells }) => cells[index]);
  }

  read(cell: string, row: number): PropertyValue {
    const day = this.holdsDayNumbers && fromDayNumber(cell, this.firstYear);
    if (day) {
      this.firstDay ??= { row, cell, day };
      return day;
    }
    const value = readValue(cell, this.hasDecimalComma);
    if (typeof value === 'string') this.firstText ??= { row, cell };
    this.hasNumbers ||= typeof value === 'number' || LOOKS_LIKE_AMOUNT.test(cell.normalize('NFKC'));
    return value;
  }

  /** About the cells that have been read. */
  warnings(): Array<{ row: number; message: string }> {
    const { name, firstDay, firstText, doubtfulRow } = this;
    if (doubtfulRow) {
      const message = `The column ${name} is kept as numbers. If they are a spreadsheet's days, format them as dates, or put "date" in the column's name.`;
      return [{ row: doubtfulRow.number, message }];
    }
    if (firstDay) {
      const message = `The column ${name} has a spreadsheet's day numbers. ${firstDay.cell} was read as ${firstDay.day}.`;
      return [{ row: firstDay.row, message }];
    }
    // Text among numbers would silently count as 0 in a sum.
    if (!firstText || !this.hasNumbers) return [];
    const message = `"${firstCharacters(firstText.cell, 100)}" in the column ${name} is kept as text. To sort by it, write a plain number, without a currency or a separator of thousands.`;
    return [{ row: firstText.row, message }];
  }
}

/** A number with a leading zero, such as a postcode, stays text. So does one that has two readings, such as 1,200. */
function readValue(cell: string, hasDecimalComma: boolean): PropertyValue {
  if (/^(?:true|false)$/i.test(cell)) return cell.toLowerCase() === 'true';
  const [, mark] = /^-?(?:0|[1-9]\d{0,14})(?:([.,])\d+)?$/.exec(cell) ?? [null, 'none'];
  if (mark === 'none' || (mark === ',' && !hasDecimalComma)) return cell;
  const maySeparateThousands = hasDecimalComma && /^-?[1-9]\d{0,2}[.,]\d{3}$/.test(cell);
  return maySeparateThousands ? cell : Number(cell.replace(',', '.'));
}
