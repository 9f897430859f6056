import { pluralize } from '../ui/format';
import { Checkbox } from '../ui/forms';
import { Notice } from '../ui/states';

const FIELD_NAMES: Record<string, string> = {
  removed: 'deletion',
  private: 'privacy',
  content: 'text',
  email: 'address',
  externalId: 'user id',
  blocked: 'block',
  publishedAt: 'publication',
  sourceStatus: 'wording of the status',
  importedVotes: 'votes',
};

const listOf = (fields: string[]) =>
  fields
    .map((field) =>
      Object.hasOwn(FIELD_NAMES, field) ? FIELD_NAMES[field] : field.replace(/^properties\./, ''),
    )
    .join(', ');

interface Fields {
  changes?: string[];
  overwritten: string[];
  kept: string[];
}

/** What an import does to the fields of one item, entry or person. */
export function FieldChanges({ changes = [], overwritten, kept }: Fields) {
  const others = changes.filter(
    (field) => !overwritten.includes(field) && !(field === 'sourceStatus' && changes.includes('status')),
  );
  return (
    <>
      {overwritten.length > 0 && (
        <div>
          <strong>Overwrites your {listOf(overwritten)}</strong>
        </div>
      )}
      {others.length > 0 && <div>Changes the {listOf(others)}</div>}
      {kept.length > 0 && <div>Keeps your {listOf(kept)}</div>}
    </>
  );
}

interface EditsChoiceProps {
  report: { overwritten: number; kept: number };
  /** What the import makes, such as "item". */
  noun: string;
  overwrite: boolean;
  onChange: (overwrite: boolean) => void;
}

/** Says in a preview what becomes of the edits made in Copper, and lets the file replace them all. */
export function EditsChoice({ report: { overwritten, kept }, noun, overwrite, onChange }: EditsChoiceProps) {
  return (
    <>
      {overwritten + kept > 0 && (
        <Notice tone={overwritten > 0 ? 'warn' : 'info'}>
          <span>
            {overwritten > 0 && (
              <strong>Your edits would be overwritten in {pluralize(overwritten, noun)}. </strong>
            )}
            {kept > 0 && `${overwritten > 0 ? 'Other' : 'Your'} edits stay in ${pluralize(kept, noun)}.`}
          </span>
        </Notice>
      )}
      {(kept > 0 || overwrite) && (
        <Checkbox
          label="Also overwrite the edits and deletions that would stay"
          checked={overwrite}
          onChange={({ target }) => onChange(target.checked)}
        />
      )}
    </>
  );
}
