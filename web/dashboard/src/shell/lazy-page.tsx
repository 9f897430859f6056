import { useEffect, useState, type ComponentType } from 'react';
import { Loading, Notice } from '../ui/states';

/** A page whose code is loaded when it is first shown. React's own `lazy` would show the placeholder for at least 300 ms. */
export function lazyPage<Props extends object>(load: () => Promise<ComponentType<Props>>) {
  let loaded: ComponentType<Props> | undefined;
  return function LazyPage(props: Props) {
    const [Loaded, setLoaded] = useState(() => loaded);
    useEffect(() => {
      load().then(
        (page) => setLoaded(() => (loaded = page)),
        () => setLoaded(() => NotLoaded),
      );
    }, []);
    return Loaded ? <Loaded {...props} /> : <Loading />;
  };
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
