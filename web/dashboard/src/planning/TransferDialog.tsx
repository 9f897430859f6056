import { useState } from 'react';
import { Link } from 'wouter';
import { api, call, S, urlOf, type Site, type Status } from '../api/client';
import { useAction } from '../api/queries';
import { useTeam } from '../shell/team';
import { Dialog } from '../ui/dialogs';
import { pluralize, STATUS_NAMES } from '../ui/format';
import { Form, SelectField, type Values } from '../ui/forms';
import { Notice } from '../ui/states';

const FORMATS = {
  markdown: 'Markdown files in a zip',
  csv: 'A spreadsheet (CSV)',
  copper: 'JSON, as an endpoint serves it',
};

/** Imports and exports are of one site, which is asked for where the view shows several. */
export function TransferDialog({
  kind,
  site,
  onClose,
}: {
  kind: 'import' | 'export';
  site: Site | undefined;
  onClose: () => void;
}) {
  const { team, sites, can } = useTeam();
  const [slug, setSlug] = useState((site ?? sites[0])?.slug ?? '');
  return (
    <Dialog title={kind === 'import' ? 'Import' : 'Export'} onClose={onClose}>
      <SelectField
        label="Site"
        name="site"
        choices={sites.map((each) => [each.slug, each.name] as const)}
        value={slug}
        onChange={({ target }) => setSlug(target.value)}
      />
      {kind === 'import' ? (
        <Link className="button primary" href={`/sites/${slug}/import`}>
          Choose files
        </Link>
      ) : (
        Object.entries(FORMATS).map(([format, label]) => (
          <a
            key={format}
            className="button"
            href={urlOf(`${S}/roadmap-export`, { team, site: slug }, { format })}
            download
          >
            {label}
          </a>
        ))
      )}
      {kind === 'export' && can('roadmap:write') && <SendToWebhooks key={slug} site={slug} />}
    </Dialog>
  );
}

function SendToWebhooks({ site }: { site: string }) {
  const { team } = useTeam();
  const send = useAction(({ text }: Values) =>
    call(
      api.POST(`${S}/roadmap-snapshots`, {
        params: { path: { team, site } },
        body: { status: (text('status') || undefined) as Status | undefined },
      }),
    ),
  );
  const sent = send.data;
  return (
    <Form action={send} submit="Send to webhooks" onChange={send.reset}>
      <SelectField
        label="Or send it to webhooks"
        name="status"
        choices={{ '': 'The whole roadmap', ...STATUS_NAMES }}
      />
      {sent &&
        (sent.webhooks > 0 ? (
          <Notice tone="good">
            Sending {pluralize(sent.items, 'item')} to {pluralize(sent.webhooks, 'webhook')}.
          </Notice>
        ) : (
          <Notice tone="warn">
            Nothing was sent, because no webhook has subscribed to {sent.event}. An admin can add one under
            Settings.
          </Notice>
        ))}
    </Form>
  );
}
