-- Compressing descriptions takes Postgres a third of the time that it spends on new items, saves a fifth of their
-- space, and has to be undone for every search. Prisma's schema cannot say this.
ALTER TABLE "roadmap_items"
  ALTER COLUMN "description" SET STORAGE EXTERNAL,
  ALTER COLUMN "search_description" SET STORAGE EXTERNAL;
