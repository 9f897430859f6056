import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import { TranslatorContext } from '../../../platform/html/html.js';
import type { Translator } from '../../../platform/i18n/translator.js';
import type { Visit } from '../../core/visit.js';

export const VisitContext = createContext<Visit | null>(null);

export const useTranslator = (): Translator => useContext(TranslatorContext);

/** The link to one of a portal's pages. On the portal's own domain, its first page is `/`. */
export const linkIn = ({ path: home }: { path: string }, path = ''): string =>
  home === '' && !path.startsWith('/') ? `/${path}` : home + path;

/** What the views of a portal's page need. */
export function usePage() {
  const visit = useContext(VisitContext);
  if (!visit) throw new Error("This view belongs in a portal's page.");
  return { ...visit, t: useTranslator(), link: (path?: string) => linkIn(visit.portal, path) };
}
