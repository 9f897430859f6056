import { Link } from 'wouter';
import { useTeam } from '../shell/team';
import { Icon } from '../ui/Icon';
import { Page } from '../ui/layout';
import { Empty } from '../ui/states';

/** The three ways to give a site its roadmap, each with the page that follows the site's creation. */
export const SITE_SOURCES = {
  connect: {
    icon: 'link',
    title: 'Connect an endpoint',
    text: 'Copper reads your /api/copper every 15 minutes.',
    path: (site: string) => `/sites/${site}/connect`,
  },
  import: {
    icon: 'upload',
    title: 'Import files',
    text: 'Markdown files, a spreadsheet, or a zip of them.',
    path: (site: string) => `/sites/${site}/import`,
  },
  manual: {
    icon: 'edit',
    title: 'Start by hand',
    text: 'Write the roadmap here, on a board.',
    path: (site: string) => `/planning?site=${site}`,
  },
} as const;

export function FirstSite({ title }: { title: string }) {
  return (
    <Page title={title}>
      {useTeam().can('sites:write') ? (
        <section className="welcome">
          <h2>Add your first site</h2>
          <p className="muted">Choose where its roadmap comes from. You can mix these later.</p>
          <div className="starts">
            {Object.entries(SITE_SOURCES).map(([start, { icon, title, text }]) => (
              <Link key={start} href={`/new-site?start=${start}`}>
                <Icon name={icon} />
                <strong>{title}</strong>
                <span className="muted">{text}</span>
              </Link>
            ))}
          </div>
        </section>
      ) : (
        <Empty title="This team has no sites yet">An admin can add the first.</Empty>
      )}
    </Page>
  );
}
