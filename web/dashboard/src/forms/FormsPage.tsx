import { Link, useLocation } from 'wouter';
import { api, call, S, type Site } from '../api/client';
import { usePaged } from '../api/queries';
import { useTeam } from '../shell/team';
import { OneSitePage } from '../sites/OneSitePage';
import { useSitePath } from '../sites/queries';
import { byId, Table } from '../ui/Table';
import { Badge, Time } from '../ui/badges';
import { Confirm } from '../ui/dialogs';
import { TextField, type Values } from '../ui/forms';
import { Panel } from '../ui/layout';
import { Empty, PagedResult } from '../ui/states';
import { type SiteForm, useFormAddresses } from './queries';

export function FormsPage() {
  return (
    <OneSitePage title="Forms" feature="forms">
      {(site) => (
        <>
          <Forms site={site} />
          <Addresses site={site} />
        </>
      )}
    </OneSitePage>
  );
}

function Forms({ site }: { site: Site }) {
  const path = useSitePath(site);
  const [, navigate] = useLocation();
  const forms = usePaged([path, 'forms'], (cursor) =>
    call(api.GET(`${S}/forms`, { params: { path, query: { cursor } } })),
  );
  const pageOf = ({ id }: SiteForm) => `/sites/${site.slug}/forms/${id}`;
  async function create({ text }: Values): Promise<void> {
    navigate(
      `${pageOf(await call(api.POST(`${S}/forms`, { params: { path }, body: { name: text('name') } })))}?tab=setup`,
    );
  }
  const add = useTeam().can('forms:write') && (
    <Confirm isMild label="Add a form" question="New form" action={create}>
      <TextField label="Name" name="name" placeholder="Contact" required />
    </Confirm>
  );
  return (
    <Panel title="All forms" actions={add}>
      <PagedResult
        query={forms}
        empty={
          <Empty title="No forms yet">
            A page of your site posts to a form here, and needs no server of its own.
          </Empty>
        }
      >
        {(rows) => (
          <Table
            label="Forms"
            rows={rows}
            keyOf={byId}
            columns={[
              {
                heading: 'Form',
                kind: 'main',
                cell: (form) => (
                  <>
                    <Link href={pageOf(form)}>{form.name}</Link> {!form.enabled && <Badge>Closed</Badge>}
                  </>
                ),
              },
              {
                heading: 'Allowed origins',
                isMinor: true,
                cell: ({ allowedOrigins }) => allowedOrigins.join(', ') || 'Any',
              },
              { heading: 'Added', isMinor: true, cell: ({ createdAt }) => <Time at={createdAt} /> },
            ]}
          />
        )}
      </PagedResult>
    </Panel>
  );
}

function Addresses({ site }: { site: Site }) {
  const path = useSitePath(site);
  const mayWrite = useTeam().can('forms:write');
  const add = mayWrite && (
    <Confirm
      isMild
      label="Add an address"
      question="New address"
      action={({ text }) =>
        call(api.POST(`${S}/form-addresses`, { params: { path }, body: { email: text('email') } }))
      }
    >
      <TextField
        label="Email"
        name="email"
        type="email"
        hint="It gets a link, and no submission until that has been opened."
        required
      />
    </Confirm>
  );
  return (
    <Panel title="Addresses outside the team" actions={add}>
      <PagedResult
        query={useFormAddresses(site)}
        empty={
          <Empty title="No addresses yet">
            Add one to send submissions to a shared mailbox or a client. Members can get them already.
          </Empty>
        }
      >
        {(rows) => (
          <Table
            label="Addresses"
            rows={rows}
            keyOf={byId}
            columns={[
              {
                heading: 'Address',
                kind: 'main',
                cell: ({ email, confirmed }) => (
                  <>
                    {email}{' '}
                    <Badge tone={confirmed ? 'good' : 'warn'}>
                      {confirmed ? 'Confirmed' : 'Not confirmed'}
                    </Badge>
                  </>
                ),
              },
              mayWrite && {
                heading: 'Actions',
                kind: 'actions',
                cell: ({ id, email }) => (
                  <Confirm
                    label="Delete"
                    question="Delete this address?"
                    action={() =>
                      call(api.DELETE(`${S}/form-addresses/{id}`, { params: { path: { ...path, id } } }))
                    }
                  >
                    <p>{email}</p>
                  </Confirm>
                ),
              },
            ]}
          />
        )}
      </PagedResult>
    </Panel>
  );
}
