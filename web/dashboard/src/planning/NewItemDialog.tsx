import { useLocation } from 'wouter';
import { api, call, S, type Item, type Status } from '../api/client';
import { useAction } from '../api/queries';
import { useTeam } from '../shell/team';
import { Dialog } from '../ui/dialogs';
import { dayFromToday, PRIORITY_NAMES, STATUS_NAMES } from '../ui/format';
import { Checkbox, Form, SelectField, TextField, type Values } from '../ui/forms';
import { showToast } from '../ui/toasts';
import { useItemEdit } from './item-edits';
import { itemPath, type Filters } from './queries';

/** The new item takes on the filters that it is made under, so that it appears where it was asked for. */
export function NewItemDialog({
  filters,
  status,
  onClose,
}: {
  filters: Filters;
  status: Status;
  onClose: () => void;
}) {
  const { team, sites, findSite } = useTeam();
  const phase = Number(filters.phase?.[0]);
  const [path, navigate] = useLocation();
  const edit = useItemEdit();
  async function add({ text }: Values): Promise<Item> {
    const body = {
      title: text('title'),
      status: text('status') as Status,
      priority: (text('priority') || null) as Item['priority'],
      date: text('date') || null,
      phase: Number.isNaN(phase) ? null : phase,
      tags: filters.tag,
      private: !!text('private'),
    };
    const item = await call(
      api.POST(`${S}/roadmap-items`, { params: { path: { team, site: text('site') } }, body }),
    );
    const planning = {
      assigneeId: filters.assignee?.find((id) => id !== 'none'),
      category: filters.category?.[0],
    };
    if (planning.assigneeId || planning.category) edit({ items: [item], planning });
    return item;
  }
  const create = useAction(add, (item) => {
    onClose();
    if (path !== '/planning')
      showToast({
        text: `Added “${item.title}”.`,
        action: { label: 'Open', run: () => navigate(itemPath(item)) },
      });
  });

  return (
    <Dialog title="New item" onClose={onClose}>
      <Form action={create} submit="Add the item">
        <TextField label="Title" name="title" autoComplete="off" required />
        <div className="pair">
          <SelectField
            label="Site"
            name="site"
            choices={sites.map(({ id, name }) => [id, name] as const)}
            defaultValue={findSite(filters.site?.[0])?.id}
          />
          <SelectField label="Status" name="status" choices={STATUS_NAMES} defaultValue={status} />
        </div>
        <div className="pair">
          <SelectField
            label="Priority"
            name="priority"
            choices={{ '': 'None', ...PRIORITY_NAMES }}
            defaultValue={filters.priority?.[0]}
          />
          <TextField label="Date" name="date" type="date" defaultValue={dayFromToday(0)} />
        </div>
        <Checkbox
          label="Private: only the team sees it"
          name="private"
          defaultChecked={String(filters.private) === 'true'}
        />
      </Form>
    </Dialog>
  );
}
