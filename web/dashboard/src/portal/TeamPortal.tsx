import { useQuery } from '@tanstack/react-query';
import { api, call, ifMatch, T } from '../api/client';
import { useAction } from '../api/queries';
import { useTeam } from '../shell/team';
import { Checkbox, SaveForm, TextField, type Values } from '../ui/forms';
import { Panel } from '../ui/layout';
import { QueryResult } from '../ui/states';

/** The settings of the one page that shows several sites together. */
export function TeamPortal() {
  const { team, details, sites } = useTeam();
  const path = { team };
  const query = useQuery({
    queryKey: [team, 'team portal'],
    queryFn: () => call(api.GET(`${T}/portal`, { params: { path } })),
  });
  const save = useAction(({ text, all }: Values) => {
    const body = {
      enabled: !!text('enabled'),
      slug: text('slug') || null,
      name: text('name').trim() || null,
      color: text('color'),
      siteIds: all('siteIds'),
    };
    return call(
      api.PUT(`${T}/portal`, { params: { path, header: ifMatch(query.data ?? { version: 0 }) }, body }),
    );
  });
  return (
    <Panel title="One page for several sites">
      <QueryResult query={query}>
        {(page) => (
          <SaveForm action={save}>
            {page.enabled && page.url && (
              <p className="muted">
                Public at{' '}
                <a href={page.url} target="_blank" rel="noreferrer">
                  {page.url}
                </a>
              </p>
            )}
            <Checkbox
              label="Show these sites' roadmaps and changelogs together"
              name="enabled"
              defaultChecked={page.enabled}
            />
            <div className="pair">
              <TextField label="Public slug" name="slug" defaultValue={page.slug ?? details.slug} />
              <TextField
                label="Public name"
                name="name"
                defaultValue={page.name ?? ''}
                placeholder={details.name}
              />
              <TextField label="Colour" name="color" type="color" defaultValue={page.color} />
            </div>
            <fieldset className="columns">
              <legend>Sites, up to 20. Each appears only while its own portal is public</legend>
              {sites.map(({ id, name }) => (
                <Checkbox
                  key={id}
                  label={name}
                  name="siteIds"
                  value={id}
                  defaultChecked={page.siteIds.includes(id)}
                />
              ))}
            </fieldset>
          </SaveForm>
        )}
      </QueryResult>
    </Panel>
  );
}
