const PATHS = {
  overview: 'M3 3h6v8H3zM11 3h6v5h-6zM11 10h6v7h-6zM3 13h6v4H3z',
  planning: 'M3 3h4v14H3zM8.5 3h3.5v8H8.5zM13.5 3H17v11h-3.5z',
  content: 'M3 3v14h14M6 13l3-4 3 2 5-6',
  sync: 'M16.5 8A6.7 6.7 0 0 0 4.5 6M3.5 12a6.7 6.7 0 0 0 12 2M4 2.5V6.5h4M16 17.5v-4h-4',
  settings: 'M3 6h8M15 6h2M3 14h2M9 14h8M13 4v4M7 12v4',
  portal: 'M10 3a7 7 0 1 0 0 14 7 7 0 0 0 0-14M3 10h14M10 3c-4 4-4 10 0 14 4-4 4-10 0-14',
  inbox: 'M3 11l2-7h10l2 7v5H3zM3 11h4l1 2h4l1-2h4',
  forms: 'M4 3h12v14H4zM7 7h6M7 10h6M7 13h3',
  ideas: 'M7.5 14c0-2-2.5-3-2.5-6a5 5 0 0 1 10 0c0 3-2.5 4-2.5 6zM8 17h4',
  people: 'M10 3a3 3 0 1 0 0 6 3 3 0 0 0 0-6M4 17c0-7 12-7 12 0z',
  messages: 'M17 3L3 9l5.5 2.5L11 17zM17 3l-8.5 8.5',
  analytics: 'M4 17v-6M8 17V7M12 17v-8M16 17V3',
  changelog: 'M3 8v4h3l7 4V4L6 8zM16 8v4',
  search: 'M9 3.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11M13 13l4 4',
  plus: 'M10 4v12M4 10h12',
  link: 'M8.5 11.5l3-3M7 9l-2 2a2.8 2.8 0 0 0 4 4l2-2M13 11l2-2a2.8 2.8 0 0 0-4-4L9 7',
  upload: 'M10 13V3M6 7l4-4 4 4M3 13v4h14v-4',
  edit: 'M3 17l1-4 9.5-9.5 3 3L7 16zM11.5 5.5l3 3',
  close: 'M5 5l10 10M15 5L5 15',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }) {
  return (
    <svg className="icon" viewBox="0 0 20 20" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
