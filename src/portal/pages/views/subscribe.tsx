import { STATUS_WORDS } from '../../roadmap/public-change.js';
import type { FilterOptionsDto } from '../../roadmap/public-item.dto.js';
import { Field, Honeypot } from './parts.js';

const MAX_CHOICES = 50;

export function SubscribeContent({ home, options }: { home: string; options: FilterOptionsDto }) {
  const filters: Array<
    [name: string, legend: string, choices: Array<[string | number, string | undefined]>]
  > = [
    ['status', 'Statuses', options.statuses.map((status) => [status, STATUS_WORDS[status]])],
    ['milestone', 'Milestones', options.milestones.map(({ number, name }) => [number, name])],
    ['tag', 'Tags', options.tags.map((tag) => [tag, tag])],
  ];
  return (
    <>
      <form class="sheet" method="post" action={`${home}/subscribe`}>
        <p class="muted">At most one email a week. Each has a link to unsubscribe.</p>
        <Field label="Your email address">
          <input type="email" name="email" autocomplete="email" required />
        </Field>
        <details>
          <summary>Only some of the roadmap</summary>
          {filters.map(
            ([name, legend, choices]) =>
              choices.length > 0 && (
                <fieldset>
                  <legend>{legend}</legend>
                  {choices.slice(0, MAX_CHOICES).map(([value, label]) => (
                    <label>
                      <input type="checkbox" name={name} value={value} /> {label}
                    </label>
                  ))}
                </fieldset>
              ),
          )}
        </details>
        <Honeypot />
        <button class="primary">Subscribe</button>
      </form>
      <h2>Feeds</h2>
      <ul class="sheet rows">
        {Object.entries({ changes: 'Changes to the roadmap', changelog: 'Changelog' }).map(
          ([name, label]) => (
            <li>
              <span>{label}</span>
              <span>
                <a href={`${home}/${name}.rss`}>RSS</a> · <a href={`${home}/${name}.atom`}>Atom</a>
              </span>
            </li>
          ),
        )}
      </ul>
    </>
  );
}
