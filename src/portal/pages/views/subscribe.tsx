import { statusName } from '../../roadmap/public-change.js';
import type { FilterOptionsDto } from '../../roadmap/public-item.dto.js';
import { usePage } from '../layout/page-context.js';
import { milestoneLabel } from './item.js';
import { Field, Honeypot } from './parts.js';

const MAX_CHOICES = 50;

export function SubscribeContent({ options }: { options: FilterOptionsDto }) {
  const { t, link, person } = usePage();
  const filters: Array<[name: 'status' | 'milestone' | 'tag', choices: Array<[string | number, string]>]> = [
    ['status', options.statuses.map((status) => [status, statusName(t, status)])],
    ['milestone', options.milestones.map(({ number, name }) => [number, milestoneLabel(t, number, name)])],
    ['tag', options.tags.map((tag) => [tag, tag])],
  ];
  return (
    <>
      <form class="sheet" method="post" action={link('/subscribe')}>
        <p class="muted">{t('subscribe.intro')}</p>
        <Field label={t('common.email')}>
          <input type="email" name="email" value={person?.email ?? ''} autocomplete="email" required />
        </Field>
        <details>
          <summary>{t('subscribe.only')}</summary>
          {filters.map(
            ([name, choices]) =>
              choices.length > 0 && (
                <fieldset>
                  <legend>{t(`filter.${name}`)}</legend>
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
        <button class="primary">{t('section.subscribe')}</button>
      </form>
      <h2>{t('subscribe.feeds')}</h2>
      <ul class="sheet rows">
        {Object.entries({ changes: t('section.roadmap'), changelog: t('section.changelog') }).map(
          ([name, label]) => (
            <li>
              <span>{label}</span>
              <span>
                <a href={link(`/${name}.rss`)}>RSS</a> · <a href={link(`/${name}.atom`)}>Atom</a>
              </span>
            </li>
          ),
        )}
      </ul>
    </>
  );
}
