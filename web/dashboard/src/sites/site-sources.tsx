import { Link } from 'wouter';
import type { Site } from '../api/client';
import { useTeam } from '../shell/team';
import { explainMissingItems } from '../sync/missing-items';
import { Icon, type IconName } from '../ui/Icon';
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
            {Object.entries(SITE_SOURCES).map(([start, source]) => (
              <Link key={start} href={`/new-site?start=${start}`}>
                <SourceLabel {...source} />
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

/** For a roadmap without items. Without `onAdd`, starting by hand leads to the roadmap. */
export function FirstItems({ sites, onAdd }: { sites: Site[]; onAdd?: () => void }) {
  const { can } = useTeam();
  const explanation = sites.map(explainMissingItems).find(Boolean);
  if (explanation) return explanation;
  const [site] = sites;
  if (!site || !can('roadmap:write'))
    return <Empty title="No items yet">An editor can add or import the first.</Empty>;
  const { connect, import: files, manual } = SITE_SOURCES;
  return (
    <section className="welcome">
      <h2>{site.name} has no items yet</h2>
      <div className="starts">
        {can('integrations:write') && site.health === 'manual' && (
          <Link href={connect.path(site.slug)}>
            <SourceLabel {...connect} />
          </Link>
        )}
        <Link href={files.path(site.slug)}>
          <SourceLabel {...files} />
        </Link>
        {onAdd ? (
          <button onClick={onAdd}>
            <SourceLabel {...manual} title="Add the first item" />
          </button>
        ) : (
          <Link href={manual.path(site.slug)}>
            <SourceLabel {...manual} />
          </Link>
        )}
      </div>
    </section>
  );
}

function SourceLabel({ icon, title, text }: { icon: IconName; title: string; text: string }) {
  return (
    <>
      <Icon name={icon} />
      <strong>{title}</strong>
      <span className="muted">{text}</span>
    </>
  );
}
