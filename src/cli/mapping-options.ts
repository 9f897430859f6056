import { InvalidArgumentError, Option } from 'commander';
import { COLUMN_TARGETS } from '../format/import/fields.js';
import { STATUSES } from '../format/roadmap/item.js';

export const statusMapOption = (): Option =>
  new Option('--status-map <word=status>', "one of the site's own status words; may be repeated").argParser(
    pairParser('Cooking=in-progress', STATUSES),
  );

export const columnsOption = (): Option =>
  new Option('--columns <name=field>', 'what one column or key holds; may be repeated').argParser(
    pairParser('Ask=title', COLUMN_TARGETS),
  );

function pairParser(example: string, values: readonly string[]) {
  return (pair: string, earlier: Record<string, string> = {}): Record<string, string> => {
    const [, name, value = ''] = /^(.+)=(.+)$/.exec(pair) ?? [];
    if (name && values.includes(value)) return { ...earlier, [name]: value };
    throw new InvalidArgumentError(`Write it as ${example}, with one of ${values.join(', ')}.`);
  };
}
