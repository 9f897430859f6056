import { lazy, type ComponentType } from 'react';
import { Notice } from '../ui/states';

/** A page whose code is loaded when it is first shown. */
export function lazyPage<Props extends object>(load: () => Promise<ComponentType<Props>>) {
  return lazy(async () => ({ default: await load().catch((): ComponentType<Props> => NotLoaded) }));
}

/** Browsers remember that a script has failed to load, so only a reload tries it again. */
function NotLoaded() {
  return (
    <Notice tone="bad">
      <span>
        This page could not be loaded. Your connection may be down, or Copper may have been updated.
      </span>
      <button onClick={() => location.reload()}>Reload</button>
    </Notice>
  );
}
