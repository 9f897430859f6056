import type { ReactNode } from 'react';
import { Link } from 'wouter';

/** A fact without a value is left out. */
export function FactList({ facts }: { facts: Record<string, ReactNode> }) {
  return (
    <dl className="panel facts">
      {Object.entries(facts).map(
        ([name, value]) => value && [<dt key={name}>{name}</dt>, <dd key={`${name} value`}>{value}</dd>],
      )}
    </dl>
  );
}

/** Each tag leads to the list at `path`, which already has a query, filtered by that tag. */
export function TagLinks({ tags, path }: { tags: string[]; path: string }) {
  return (
    <span className="row">
      {tags.map((tag) => (
        <Link key={tag} className="tag" href={`${path}&tag=${encodeURIComponent(tag)}`}>
          {tag}
        </Link>
      ))}
    </span>
  );
}
