import { pluralize } from '../ui/format';
import { Notice } from '../ui/states';
import type { Report } from './ImportReport';

interface Props {
  report: Report;
  publish: boolean;
  onChange: (publish: boolean) => void;
}

/** Says which items are private only because they come from a tracker, and lets the user publish them. */
export function PublishChoice({ report, publish, onChange }: Props) {
  const isChosen = publish && report.dryRun;
  if (!isChosen && report.unpublished === 0) return null;
  return (
    <Notice tone="info">
      <span>
        {isChosen ? (
          'You chose to publish the items from the tracker. Those that are marked as private stay private.'
        ) : (
          <>
            <strong>{describeUnpublished(report)}</strong>, because{' '}
            {report.unpublished === 1 ? 'it comes' : 'they come'} from your team’s tracker.
          </>
        )}
      </span>
      <button onClick={() => onChange(!isChosen)}>
        {isChosen ? 'Keep them private' : `Publish ${pluralize(report.unpublished, 'item')}`}
      </button>
    </Notice>
  );
}

function describeUnpublished({ dryRun, unpublished, newUnpublished }: Report): string {
  const earlier = unpublished - newUnpublished;
  const verb = dryRun ? 'will be' : newUnpublished === 1 ? 'is' : 'are';
  return [
    newUnpublished > 0 && `${pluralize(newUnpublished, 'new item')} ${verb} private`,
    earlier > 0 && `${pluralize(earlier, 'existing item')} ${earlier === 1 ? 'stays' : 'stay'} private`,
  ]
    .filter(Boolean)
    .join(', and ');
}
