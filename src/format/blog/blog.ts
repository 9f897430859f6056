export interface Article {
  slug: string;
  title: string;
  publishedAt: string | null;
  createdAt: string | null;
  category: string | null;
  wordCount: number | null;
}

export interface Category {
  name: string;
  count: number;
}

export interface HistoryPoint {
  date: string;
  totalArticles: number;
}

export interface Blog {
  totalArticles: number;
  totalDrafts: number | null;
  lastPublishedAt: string | null;
  categories: Category[];
  recentArticles: Article[];
  /** Every article that the site named. `null` where a list was unreadable: the stored ones then stay. */
  articles: Article[] | null;
  /** Articles that are present but unreadable, and so stay as they were. */
  unreadableSlugs: string[];
  history: HistoryPoint[];
}
