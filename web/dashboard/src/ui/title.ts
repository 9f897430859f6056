import { useEffect } from 'react';

const parts: Partial<Record<'tab' | 'page' | 'site', string>> = {};

/** The browser's title names the tab, the page and the site, so that several open windows can be told apart. */
export function useTitle(text: string | undefined, part: keyof typeof parts = 'page'): void {
  useEffect(() => {
    function set(value: string | undefined): void {
      parts[part] = value;
      document.title = [...new Set([parts.tab, parts.page, parts.site, 'Copper'])]
        .filter(Boolean)
        .join(' · ');
    }
    set(text);
    return () => set(undefined);
  }, [text, part]);
}
