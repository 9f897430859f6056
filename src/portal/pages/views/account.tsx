import { PERSON_LIMITS } from '../../../format/people/person-fields.js';
import { firstCharacters } from '../../../format/text/characters.js';
import type { ChannelKind } from '../../../messaging/channels/channel-kinds.js';
import type { Person } from '../../../people/person.js';
import type { Page } from '../../../platform/http/pagination.js';
import type { MessageKey } from '../../../platform/i18n/messages/en.js';
import { LANGUAGES } from '../../../platform/i18n/translator.js';
import type { OwnActivityDto } from '../../account/account.dto.js';
import { toQueryString } from '../../core/query-string.js';
import { usePage } from '../layout/page-context.js';
import { channelName } from './messages.js';
import { Day, Empty, Field, Pager } from './parts.js';
export function AccountContent({
  activity,
  isFirstPage,
}: {
  activity: Page<OwnActivityDto>;
  isFirstPage: boolean;
}) {
  const { t, link, person, isSignedIn } = usePage();
  if (!person) return <Empty>{t('account.empty')}</Empty>;
  return (
    <>
      {isSignedIn ? <Profile person={person} /> : <p class="sheet muted">{t('account.anonymous')}</p>}
      {activity.data.length > 0 && (
        <>
          <h2>{t('account.activity')}</h2>
          <ul class="sheet rows">
            {activity.data.map((each) => (
              <ActivityRow activity={each} />
            ))}
          </ul>
        </>
      )}
      <Pager
        back={!isFirstPage && link('/account')}
        more={activity.nextCursor && link(`/account${toQueryString({ cursor: activity.nextCursor })}`)}
      />
      <h2>{t('account.data')}</h2>
      <div class="sheet">
        <a href={link('/account/export')}>{t('account.export')}</a>
        <details>
          <summary>{t('account.erase')}</summary>
          <form class="stack" method="post" action={link('/account/erase')}>
            <p>{t('account.eraseWarning')}</p>
            <button>{t('account.eraseNow')}</button>
          </form>
        </details>
      </div>
    </>
  );
}

function Profile({ person }: { person: Person }) {
  const { t, link } = usePage();
  return (
    <form class="sheet" method="post" action={link('/account')}>
      {person.email && <p class="muted">{t('account.signedInAs', { email: person.email })}</p>}
      <Field label={t('account.name')}>
        <input
          name="name"
          value={person.name ?? ''}
          maxlength={PERSON_LIMITS.nameCharacters}
          autocomplete="name"
        />
      </Field>
      <Field label={t('account.language')}>
        <select name="language">
          {LANGUAGES.map((language) => (
            <option value={language} lang={language} selected={language === (person.language ?? t.language)}>
              {new Intl.DisplayNames(language, { type: 'language' }).of(language)}
            </option>
          ))}
        </select>
      </Field>
      <label>
        <input type="checkbox" name="mail" checked={person.receivesMail} /> {t('account.mail')}
      </label>
      <p class="actions">
        <button class="primary">{t('common.save')}</button>
        <button formaction={link('/sign-out')}>{t('account.signOut')}</button>
      </p>
    </form>
  );
}

function ActivityRow({ activity }: { activity: OwnActivityDto }) {
  const { t, link } = usePage();
  const { type, title, text, item_id, idea_id, feedback_id, created_at } = activity;
  const path = feedback_id
    ? `/feedback/${feedback_id}`
    : idea_id
      ? `/ideas/${idea_id}`
      : item_id && `/items/${item_id}`;
  const isChoice = type === 'vote' || type === 'follow';
  return (
    <li>
      <span>
        <span class="tag">{t(isChoice ? (`activity.${text}` as MessageKey) : `activity.${type}`)}</span>{' '}
        {path && title ? (
          <a href={link(path)} dir="auto">
            {title}
          </a>
        ) : (
          title
        )}
        {!isChoice && text && (
          <small class="excerpt" dir="auto">
            {type === 'device' ? channelName(t, text as ChannelKind) : firstCharacters(text, 400)}
          </small>
        )}
      </span>
      {created_at && <Day at={created_at} />}
    </li>
  );
}
