import type { ReactNode } from 'react';
import logo from '../logo.svg';
import { useTitle } from '../ui/title';

/** The frame of every page outside a team. */
export function AuthLayout({
  title,
  footer,
  children,
}: {
  title: string;
  footer?: ReactNode;
  children: ReactNode;
}) {
  useTitle(title);
  return (
    <main className="auth-layout">
      <div className="brand">
        <img src={logo} alt="" width={32} height={32} /> Copper
      </div>
      <div className="panel">
        <h1>{title}</h1>
        {children}
      </div>
      {footer && <p className="muted">{footer}</p>}
    </main>
  );
}
