import { Link } from 'wouter';
import { api, call, S, urlOf, type Site } from '../api/client';
import { useAction, usePaged } from '../api/queries';
import { useTeam } from '../shell/team';
import { useUrlState } from '../shell/url-state';
import { useSitePath } from '../sites/queries';
import { byId, Table } from '../ui/Table';
import { Badge, Time } from '../ui/badges';
import { Confirm, Dialog } from '../ui/dialogs';
import { Search } from '../ui/filters';
import { capitalized } from '../ui/format';
import { Panel } from '../ui/layout';
import { Empty, ErrorMessage, NoMatch, Notice, PagedResult, QueryResult } from '../ui/states';
import { Attachments } from '../uploads/Attachments';
import { useSubmission, type FormViewProps, type Submission } from './queries';

const SPAM_REASONS: Record<NonNullable<Submission['spamReason']>, string> = {
  honeypot: 'Filled in the hidden field',
  too_fast: 'Sent too fast',
  keyword: 'Has a spam word',
  throwaway_address: 'Throwaway address',
  challenge: 'No proof of work',
  rule: 'Matched a rule',
  manual: 'Marked by hand',
};

/** These come first, in this order. */
const STANDARD_FIELDS = ['name', 'email', 'phone', 'subject', 'message', 'company', 'city', 'url'];
const MAX_COLUMNS = 4;

const rankOf = (name: string) =>
  STANDARD_FIELDS.indexOf(name.toLowerCase()) + 1 || STANDARD_FIELDS.length + 1;
const inOrder = (names: string[]) => names.toSorted((a, b) => rankOf(a) - rankOf(b));

/** An object's own fields only, because a visitor can name one `constructor`. */
function valueOf({ fields }: Submission, name: string): string {
  const value: unknown = Object.hasOwn(fields, name) ? fields[name] : '';
  return [value]
    .flat()
    .map((each) => (typeof each === 'string' ? each : JSON.stringify(each)))
    .join(', ');
}

export function Submissions({ site, form, spam }: FormViewProps & { spam: boolean }) {
  const path = { ...useSitePath(site), id: form.id };
  const [{ q, open }, set] = useUrlState('q', 'open');
  const query = usePaged(
    [path, 'submissions', spam, q],
    (cursor) =>
      call(api.GET(`${S}/forms/{id}/submissions`, { params: { path, query: { spam, q, cursor } } })),
    { refetchInterval: 15_000 },
  );
  const names = inOrder([...new Set(query.data?.flatMap(({ fields }) => Object.keys(fields)))]).slice(
    0,
    spam ? MAX_COLUMNS - 1 : MAX_COLUMNS,
  );
  const exportLink = (
    <a
      className="button"
      href={urlOf(`${S}/forms/{id}/submissions/export`, path, { spam: String(spam), q: q ?? '' })}
      download
    >
      Export CSV
    </a>
  );
  const empty = q ? (
    <NoMatch />
  ) : spam ? (
    <Empty title="No spam">Submissions that fail the form&apos;s spam checks are kept here.</Empty>
  ) : (
    <Empty title="No submissions yet">The HTML for your page is under Setup.</Empty>
  );

  return (
    <Panel title={spam ? 'Spam, kept for 30 days' : 'Submissions'} actions={exportLink}>
      <div className="filters">
        <Search
          label="Search submissions"
          value={q}
          onChange={(value) => set({ q: value }, { replace: true })}
        />
      </div>
      <PagedResult query={query} empty={empty}>
        {(rows) => (
          <Table
            label="Submissions"
            rows={rows}
            keyOf={byId}
            columns={[
              ...names.map((name, index) => ({
                // The space keeps a field's heading apart from those of the other columns.
                heading: `${capitalized(name.slice(0, 30))} `,
                isMinor: index > 0,
                cell: (row: Submission) => (
                  <span className="excerpt submitted" dir="auto">
                    {valueOf(row, name).slice(0, 300)}
                  </span>
                ),
              })),
              spam && {
                heading: 'Reason',
                isMinor: true,
                cell: ({ spamReason }) => spamReason && SPAM_REASONS[spamReason],
              },
              {
                heading: 'Sent',
                cell: ({ createdAt, warnings, toldNobody }) => (
                  <>
                    <Time at={createdAt} /> {toldNobody && !spam && <Badge tone="warn">Nobody told</Badge>}{' '}
                    {warnings.length > 0 && <Badge tone="warn">Warning</Badge>}
                  </>
                ),
              },
              {
                heading: 'Actions',
                kind: 'actions',
                cell: ({ id }) => <button onClick={() => set({ open: id })}>Open</button>,
              },
            ]}
          />
        )}
      </PagedResult>
      {open && <SubmissionDialog site={site} id={open} onClose={() => set({ open: '' })} />}
    </Panel>
  );
}

export function MailLink({ to }: { to: string | null }) {
  return (
    to && (
      <a className="button" href={`mailto:${encodeURIComponent(to).replace('%40', '@')}`}>
        Reply by email
      </a>
    )
  );
}

function SubmissionDialog({ site, id, onClose }: { site: Site; id: string; onClose: () => void }) {
  const path = { ...useSitePath(site), id };
  const mayWrite = useTeam().can('forms:write');
  const setSpam = (spam: boolean) =>
    call(api.PATCH(`${S}/submissions/{id}`, { params: { path }, body: { spam } }));
  const mark = useAction(setSpam, onClose);
  // The dialog stays open, because the submission may again reach nobody.
  const deliver = useAction(() => setSpam(false));
  return (
    <Dialog title="Submission" onClose={onClose}>
      <QueryResult query={useSubmission(path, id)}>
        {(row) => (
          <div className="stack">
            {row.spamReason && <Notice tone="warn">Spam: {SPAM_REASONS[row.spamReason]}</Notice>}
            {row.toldNobody && !row.spam && (
              <Notice tone="warn">
                Nobody was told of this submission. Check the form&apos;s recipients under Routing, and then
                deliver it.
              </Notice>
            )}
            {row.warnings.map((warning) => (
              <Notice key={warning} tone="warn">
                {warning}
              </Notice>
            ))}
            <dl className="submitted stack tight">
              {inOrder(Object.keys(row.fields)).map((name) => (
                <div key={name}>
                  <dt className="muted">{name}</dt>
                  <dd className="typed" dir="auto">
                    {valueOf(row, name) || '—'}
                  </dd>
                </div>
              ))}
            </dl>
            <Attachments path={path} of={row.files} />
            <small className="submitted">
              <Time at={row.createdAt} />
              {row.pageUrl && ` from ${row.pageUrl}`}
            </small>
            <ErrorMessage error={mark.error ?? deliver.error} />
            <div className="row">
              <MailLink to={row.email} />
              {row.feedbackId && (
                <Link className="button" href={`/inbox/feedback?open=${site.id}/${row.feedbackId}`}>
                  Open its thread
                </Link>
              )}
              {mayWrite && row.toldNobody && !row.spam && (
                <button onClick={() => deliver.mutate()}>Deliver now</button>
              )}
              {mayWrite && (
                <button onClick={() => mark.mutate(!row.spam)}>
                  {row.spam ? 'Not spam' : 'Mark as spam'}
                </button>
              )}
              {mayWrite && (
                <Confirm
                  label="Delete"
                  question="Delete this submission?"
                  action={() => call(api.DELETE(`${S}/submissions/{id}`, { params: { path } })).then(onClose)}
                >
                  <p>Its files go with it.</p>
                </Confirm>
              )}
            </div>
          </div>
        )}
      </QueryResult>
    </Dialog>
  );
}
