import { useState } from 'react';
import { Link } from 'wouter';
import { S, type Site, urlOf } from '../api/client';
import { useTeam } from '../shell/team';
import { Dialog } from '../ui/dialogs';
import { SelectField } from '../ui/forms';

const FORMATS = {
  markdown: 'Markdown files in a zip',
  csv: 'A spreadsheet (CSV)',
  copper: 'A Copper reply (JSON)',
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
  const { team, sites } = useTeam();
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
    </Dialog>
  );
}
