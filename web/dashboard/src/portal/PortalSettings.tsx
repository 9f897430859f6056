import { useQuery } from '@tanstack/react-query';
import { api, call, T, type Status } from '../api/client';
import { useAction } from '../api/queries';
import { useTeam } from '../shell/team';
import { phaseName, STATUS_NAMES, STATUSES } from '../ui/format';
import { Checkbox, SaveForm, SelectField, TextArea, TextField, type Values } from '../ui/forms';
import { Panel } from '../ui/layout';
import { QueryResult } from '../ui/states';
import { useSavePortal, type PortalProps } from './portal';

const POSTING_MODES = { off: 'Off', moderated: 'Public once you approve them', open: 'Public at once' };
type PostingMode = keyof typeof POSTING_MODES;

export function PortalSettings(props: PortalProps) {
  const { team } = useTeam();
  const { site, portal } = props;
  const options = useQuery({
    queryKey: [team, 'phases', site.id],
    queryFn: () =>
      call(api.GET(`${T}/roadmap-filters`, { params: { path: { team }, query: { site: [site.id] } } })),
  });
  return (
    <>
      <Panel title="Setup">
        <QueryResult query={options}>
          {({ phase: used }) => (
            <Setup
              {...props}
              phases={[...new Set([...used, ...portal.milestones.map(({ phase }) => phase)])]}
            />
          )}
        </QueryResult>
      </Panel>
      {portal.enabled && portal.url && (
        <Panel title="Widget">
          <p className="muted">
            Put this in your site&apos;s pages for feedback, the changelog, ideas, votes and banners.
          </p>
          <pre>{`<script src="${portal.url.replace(/\/p\/[^/]+$/, '')}/api/widget/widget.js" defer
  data-pulse-project="${portal.slug}"
  data-pulse-features="feedback,changelog,roadmap,ideas,announcements"></script>`}</pre>
        </Panel>
      )}
    </>
  );
}

function Setup({ site, portal, phases }: PortalProps & { phases: number[] }) {
  const savePortal = useSavePortal({ site, portal });
  const save = useAction(({ text, all }: Values) =>
    savePortal({
      enabled: !!text('enabled'),
      slug: text('slug') || null,
      name: text('name').trim() || null,
      ideas: text('ideas') as PostingMode,
      comments: text('comments') as PostingMode,
      attachments: !!text('attachments'),
      followsBoardOrder: !!text('followsBoardOrder'),
      showsPlanning: !!text('showsPlanning'),
      hiddenStatuses: all('hiddenStatuses') as Status[],
      hiddenTags: text('hiddenTags')
        .split('\n')
        .filter((tag) => tag.trim()),
      milestones: phases
        .map((phase) => ({ phase, name: text(`phase ${phase}`).trim() }))
        .filter(({ name }) => name),
    }),
  );
  return (
    <SaveForm action={save}>
      <Checkbox label="Show the portal to the public" name="enabled" defaultChecked={portal.enabled} />
      <div className="pair">
        <TextField
          label="Public slug"
          name="slug"
          defaultValue={portal.slug ?? site.slug}
          hint="Changing it breaks old links."
        />
        <TextField label="Public name" name="name" defaultValue={portal.name ?? ''} placeholder={site.name} />
      </div>
      <div className="pair">
        <SelectField label="Ideas" name="ideas" choices={POSTING_MODES} defaultValue={portal.ideas} />
        <SelectField
          label="Comments"
          name="comments"
          choices={POSTING_MODES}
          defaultValue={portal.comments}
        />
      </div>
      <Checkbox label="Visitors may attach images" name="attachments" defaultChecked={portal.attachments} />
      <Checkbox
        label="Order items as on the team's board, and not by priority"
        name="followsBoardOrder"
        defaultChecked={portal.followsBoardOrder}
      />
      <Checkbox
        label="Show each item's category and target date"
        name="showsPlanning"
        defaultChecked={portal.showsPlanning}
      />
      <fieldset className="columns">
        <legend>Hide items with these statuses</legend>
        {STATUSES.map((status) => (
          <Checkbox
            key={status}
            label={STATUS_NAMES[status]}
            name="hiddenStatuses"
            value={status}
            defaultChecked={portal.hiddenStatuses.includes(status)}
          />
        ))}
      </fieldset>
      <TextArea
        label="Hide items with these tags"
        name="hiddenTags"
        rows={2}
        defaultValue={portal.hiddenTags.join('\n')}
        hint="One on each line, in any letter case. Single items are hidden under Votes."
      />
      <div className="pair">
        {phases.map((phase) => (
          <TextField
            key={phase}
            label={`Public name of phase ${phase}`}
            name={`phase ${phase}`}
            placeholder={phaseName(phase)}
            maxLength={100}
            defaultValue={portal.milestones.find((each) => each.phase === phase)?.name}
          />
        ))}
      </div>
    </SaveForm>
  );
}
