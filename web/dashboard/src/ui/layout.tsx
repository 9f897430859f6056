import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { Empty } from './states';
import { useTitle } from './title';

interface PageProps {
  title: string;
  above?: ReactNode;
  actions?: ReactNode;
  isNarrow?: boolean;
  children?: ReactNode;
}

export function Page({ title, above, actions, isNarrow, children }: PageProps) {
  useTitle(title);
  return (
    <div className={isNarrow ? 'page narrow' : 'page'}>
      <header>
        <div>
          {above && <div className="crumbs">{above}</div>}
          <h1 dir="auto">{title}</h1>
        </div>
        <div className="row">{actions}</div>
      </header>
      {children}
    </div>
  );
}

export function Panel({
  title,
  actions,
  isDanger,
  children,
}: {
  title: string;
  actions?: ReactNode;
  isDanger?: boolean;
  children: ReactNode;
}) {
  return (
    <section className={isDanger ? 'panel danger' : 'panel'}>
      <header>
        <h2>{title}</h2>
        <div className="row">{actions}</div>
      </header>
      {children}
    </section>
  );
}

interface TabsProps {
  label: string;
  tabs: Array<{ name: string; label: string }>;
  current: string;
  linkTo: (name: string) => string;
}

export function Tabs({ label, tabs, current, linkTo }: TabsProps) {
  useTitle(tabs.find(({ name }) => name === current)?.label, 'tab');
  return (
    <nav className="tabs" aria-label={label}>
      {tabs.map((tab) => (
        <Link key={tab.name} href={linkTo(tab.name)} aria-current={tab.name === current ? 'page' : undefined}>
          {tab.label}
        </Link>
      ))}
    </nav>
  );
}

export function NotFound({ title = 'Page not found' }: { title?: string }) {
  return (
    <Page title={title}>
      <Empty title="It may have been deleted, or your role may not include it.">
        <Link href="/">Go to the overview</Link>
      </Empty>
    </Page>
  );
}
