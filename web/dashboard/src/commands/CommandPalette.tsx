import { useQuery } from '@tanstack/react-query';
import { useEffect, useId, useState, type KeyboardEvent } from 'react';
import { useLocation } from 'wouter';
import { api, call, T, type Schemas } from '../api/client';
import { personPath, subjectPath } from '../people/names';
import { useSavedViews } from '../planning/queries';
import { useTeam } from '../shell/team';
import { Dialog } from '../ui/dialogs';
import { ErrorMessage } from '../ui/states';

export interface Command {
  label: string;
  note: string;
  run: () => void;
}

type Result = Schemas['SearchResultDto'];

const TYPING_PAUSE_MS = 120;
const MAX_SITES = 5;

const RESULT_TYPES: Record<
  Result['type'],
  [name: string, pathOf: (site: string, reference: string) => string]
> = {
  item: ['Item', (site, id) => `/sites/${site}/items/${id}`],
  idea: ['Idea', (site, id) => `/sites/${site}/ideas/${id}`],
  thread: ['Feedback', (site, feedbackId) => subjectPath(site, { feedbackId })],
  person: ['Person', personPath],
  changelog_entry: ['Changelog entry', (site, id) => `/changelog?site=${site}&open=${id}`],
  message: ['Message', (site, id) => `/sites/${site}/messages/${id}`],
  form: ['Form', (site, id) => `/sites/${site}/forms/${id}`],
  metric: ['Metric', (site, slug) => `/sites/${site}/metrics/${slug}`],
  funnel: ['Funnel', (site, id) => `/sites/${site}/funnels/${id}`],
  issue: ['Issue', (site, id) => `/sites/${site}/issues/${id}`],
};

function useSearch(text: string) {
  const { team } = useTeam();
  const [q, setQuery] = useState('');
  useEffect(() => {
    const timer = setTimeout(() => setQuery(text), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [text]);
  const { data, error, isPending } = useQuery({
    queryKey: [team, 'search', q],
    queryFn: async ({ signal }) =>
      q
        ? (await call(api.GET(`${T}/search`, { params: { path: { team }, query: { q } }, signal }))).results
        : [],
  });
  // What an earlier text has found must not be opened by a quick Enter.
  return { results: (q === text && data) || [], error, isBusy: q !== text || isPending };
}

export function CommandPalette({ commands, onClose }: { commands: Command[]; onClose: () => void }) {
  const { sites, findSite } = useTeam();
  const [, navigate] = useLocation();
  const [text, setText] = useState('');
  const [position, setPosition] = useState(0);
  const [isEnterWaiting, setEnterWaiting] = useState(false);
  const { results, error, isBusy } = useSearch(text.trim());
  const views = useSavedViews().data ?? [];
  const listId = useId();

  const words = text.toLowerCase().match(/\S+/g) ?? [];
  const matches = ({ label }: Command) => words.every((word) => label.toLowerCase().includes(word));
  const link = (label: string, note: string, href: string): Command => ({
    label,
    note,
    run: () => navigate(href),
  });
  const options = [
    ...commands.filter(matches),
    ...views.map(({ name, query }) => link(name, 'Saved view', `/planning?${query}`)).filter(matches),
    ...sites
      .map(({ name, slug }) => link(name, 'Site', `/sites/${slug}`))
      .filter(matches)
      .slice(0, MAX_SITES),
    ...results.map(({ type, title, siteId, reference }) => {
      const [name, pathOf] = RESULT_TYPES[type];
      const site = findSite(siteId);
      return link(
        title,
        sites.length > 1 ? `${name} · ${site?.name}` : name,
        pathOf(site?.slug ?? siteId, reference),
      );
    }),
    ...(text.trim() && !isBusy
      ? [
          link(
            `Search the roadmap for “${text.trim()}”`,
            '',
            `/planning?view=table&q=${encodeURIComponent(text.trim())}`,
          ),
        ]
      : []),
  ];
  const current = Math.min(position, options.length - 1);

  function choose(option: Command | undefined): void {
    if (!option) return setEnterWaiting(true);
    onClose();
    option.run();
  }
  useEffect(() => {
    if (isEnterWaiting && options[0]) choose(options[0]);
  });
  useEffect(
    () => void document.getElementById(`${listId}-${current}`)?.scrollIntoView({ block: 'nearest' }),
    [listId, current],
  );

  function onKeyDown(event: KeyboardEvent): void {
    if (event.nativeEvent.isComposing) return;
    if (event.key === 'Enter') choose(options[current]);
    else if (event.key === 'ArrowDown') setPosition((current + 1) % options.length || 0);
    else if (event.key === 'ArrowUp') setPosition((current + options.length - 1) % options.length || 0);
    else return;
    event.preventDefault();
  }

  return (
    <Dialog title="Search and commands" className="palette" onClose={onClose}>
      <input
        role="combobox"
        aria-label="Search or type a command"
        placeholder="Search or type a command…"
        aria-expanded
        aria-controls={listId}
        aria-activedescendant={current >= 0 ? `${listId}-${current}` : undefined}
        autoComplete="off"
        maxLength={200}
        value={text}
        onChange={({ target }) => (setText(target.value), setPosition(0), setEnterWaiting(false))}
        onKeyDown={onKeyDown}
      />
      <ErrorMessage error={error} />
      <ul id={listId} role="listbox" aria-label="Results" aria-busy={isBusy} tabIndex={-1}>
        {options.map((option, index) => (
          <li
            key={index}
            id={`${listId}-${index}`}
            role="option"
            aria-selected={index === current}
            onPointerMove={() => setPosition(index)}
            onClick={() => choose(option)}
          >
            <span dir="auto">{option.label}</span>
            <small>{option.note}</small>
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
