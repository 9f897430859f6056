import { useLocation } from 'wouter';
import { NewItemDialog } from '../planning/NewItemDialog';
import { usePlanningState } from '../planning/state';
import { SETTINGS_TABS } from '../settings/tabs';
import { applyTheme } from '../shell/preferences';
import { useSections } from '../shell/sections';
import { useTeam } from '../shell/team';
import { CommandPalette, type Command } from './CommandPalette';
import { ShortcutsDialog } from './ShortcutsDialog';
import { focusRow, useShortcuts } from './shortcuts';

export type GlobalDialog = 'palette' | 'shortcuts' | 'new item';

/** The shortcuts that work on every page, and the dialogs that they open. */
export function GlobalCommands({
  dialog,
  onDialog,
}: {
  dialog: GlobalDialog | undefined;
  onDialog: (dialog?: GlobalDialog) => void;
}) {
  const { can, sites } = useTeam();
  const [path, navigate] = useLocation();
  const sections = useSections();
  const { filters } = usePlanningState();
  const mayAdd = can('roadmap:write') && sites.length > 0;
  const close = () => onDialog(undefined);

  useShortcuts({
    'mod+k': () => onDialog('palette'),
    '/': () => onDialog('palette'),
    '?': () => onDialog('shortcuts'),
    c: mayAdd && (() => onDialog('new item')),
    j: () => focusRow(1),
    k: () => focusRow(-1),
    ...Object.fromEntries(sections.map(({ key, href }) => [`g ${key}`, () => navigate(href)])),
  });

  const goTo = (label: string, href: string, note = 'Go to'): Command => ({
    label,
    note,
    run: () => navigate(href),
  });
  const setTheme = (label: string, theme: string): Command => ({
    label,
    note: 'Theme',
    run: () => applyTheme(theme),
  });
  const commands = [
    mayAdd && { label: 'New item', note: 'C', run: () => onDialog('new item') },
    ...sections.map(({ label, href, key }) => goTo(label, href, `G then ${key.toUpperCase()}`)),
    goTo('My items', '/planning?assignee=me'),
    goTo('Timeline', '/planning?view=timeline'),
    can('sites:write') && goTo('Add a site', '/new-site'),
    ...SETTINGS_TABS.filter(({ needs }) => can(needs)).map(({ name, label }) =>
      goTo(label, `/settings/${name}`, 'Settings'),
    ),
    { label: 'Keyboard shortcuts', note: '?', run: () => onDialog('shortcuts') },
    setTheme('Light theme', 'light'),
    setTheme('Dark theme', 'dark'),
    setTheme("The system's theme", ''),
  ].filter((command) => command !== false);

  if (dialog === 'palette') return <CommandPalette commands={commands} onClose={close} />;
  if (dialog === 'shortcuts') return <ShortcutsDialog onClose={close} />;
  // Other pages use some of the same names for their own filters.
  return (
    dialog === 'new item' && (
      <NewItemDialog
        filters={path === '/planning' ? filters : { site: filters.site }}
        status="proposed"
        onClose={close}
      />
    )
  );
}
