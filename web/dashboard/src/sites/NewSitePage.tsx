import { Link, useLocation } from 'wouter';
import { api, call, T } from '../api/client';
import { useAction } from '../api/queries';
import { useTeam } from '../shell/team';
import { useUrlState } from '../shell/url-state';
import { Form, TextField, type Values } from '../ui/forms';
import { NotFound, Page } from '../ui/layout';
import { SITE_SOURCES } from './site-sources';

export function NewSitePage() {
  const { team, can } = useTeam();
  const [, navigate] = useLocation();
  const [{ start: chosen }, set] = useUrlState('start');
  const start = Object.entries(SITE_SOURCES).find(([name]) => name === chosen)?.[1] ?? SITE_SOURCES.connect;
  const create = useAction(
    ({ text }: Values) =>
      call(
        api.POST(`${T}/sites`, {
          params: { path: { team } },
          body: { name: text('name'), domain: text('domain') },
        }),
      ),
    ({ slug }) => navigate(start.path(slug), { replace: true }),
  );
  if (!can('sites:write')) return <NotFound />;

  return (
    <Page title="Add a site" above={<Link href="/">Overview</Link>} isNarrow>
      <div className="panel">
        <Form action={create} submit="Continue">
          <TextField label="Name" name="name" maxLength={100} autoFocus required />
          <TextField
            label="Domain"
            name="domain"
            placeholder="example.com"
            hint="Optional. It fills in the endpoint's address."
          />
          <fieldset>
            <legend>Its roadmap</legend>
            {Object.entries(SITE_SOURCES).map(([name, each]) => (
              <label key={name} className="check">
                <input
                  type="radio"
                  name="start"
                  checked={each === start}
                  onChange={() => set({ start: name }, { replace: true })}
                />
                <span>
                  {each.title} <small>{each.text}</small>
                </span>
              </label>
            ))}
          </fieldset>
        </Form>
      </div>
    </Page>
  );
}
