-- A lending library. `sqlite3 :memory: < sample.sql` runs it, and it has every kind of statement.

PRAGMA foreign_keys = ON;
PRAGMA main.cache_size(-4000);
ATTACH DATABASE ':memory:' AS archive;

BEGIN IMMEDIATE TRANSACTION;

CREATE TABLE IF NOT EXISTS authors (
    id   INTEGER PRIMARY KEY AUTOINCREMENT,
    name VARCHAR(80) NOT NULL ON CONFLICT FAIL COLLATE NOCASE UNIQUE,
    born UNSIGNED BIG INT CHECK (born BETWEEN -800 AND 2100 AND born <> 0)
);

CREATE TABLE books (
    id      INTEGER CONSTRAINT book_id PRIMARY KEY ASC,
    author  INTEGER REFERENCES authors (id) ON DELETE SET NULL ON UPDATE NO ACTION
                    DEFERRABLE INITIALLY DEFERRED,
    title   TEXT NOT NULL DEFAULT 'untitled',
    price   DECIMAL(8, 2) DEFAULT -1.5e0,
    cover   BLOB DEFAULT x'89504E47',
    details TEXT DEFAULT ('{' || '}'),
    initial TEXT GENERATED ALWAYS AS (upper(substr(title, 1, 1))) STORED,
    is_free AS (price <= 0)
);

/* Most keywords are good names, and any text is one in quotes. */
CREATE TABLE [loan "book"] (
    key INTEGER, `row` INTEGER, action TEXT, "order" INTEGER,
    begin TEXT DEFAULT CURRENT_TIMESTAMP, end TEXT,
    PRIMARY KEY (key, `row` DESC) ON CONFLICT REPLACE,
    CONSTRAINT in_order CHECK (end ISNULL OR end >= begin),
    UNIQUE ("order"),
    FOREIGN KEY (key) REFERENCES books MATCH simple ON DELETE CASCADE NOT DEFERRABLE
) WITHOUT ROWID, STRICT;

ALTER TABLE [loan "book"] RENAME TO loans;
ALTER TABLE loans RENAME COLUMN `row` TO copy;
ALTER TABLE main.loans ADD reader TEXT NULL;
ALTER TABLE books DROP COLUMN cover;

CREATE UNIQUE INDEX IF NOT EXISTS main.by_title ON books (title COLLATE NOCASE DESC, author)
    WHERE title IS NOT NULL;
CREATE VIRTUAL TABLE search USING fts5(title, tokenize = 'porter ascii', prefix = 2);
CREATE TEMP VIEW shelf (title, author) AS
    SELECT b.title, a.name FROM books b LEFT OUTER JOIN authors AS a ON a.id = b.author;

CREATE TRIGGER keep_search AFTER UPDATE OF title, price ON books FOR EACH ROW
WHEN new.title IS DISTINCT FROM old.title
BEGIN
    SELECT CASE WHEN new.title = '' THEN RAISE(ABORT, 'a book needs a title') END;
    DELETE FROM search WHERE rowid = old.id;
    INSERT INTO search (rowid, title) VALUES (new.id, new.title);
    UPDATE OR IGNORE loans SET action = 'retitled' WHERE key = new.id;
END;

CREATE TEMPORARY TRIGGER shelve INSTEAD OF INSERT ON shelf BEGIN
    SELECT RAISE(IGNORE) WHERE new.title GLOB '[0-9]*';
    REPLACE INTO books (title) SELECT new.title;
END;

INSERT INTO authors (name, born) VALUES ('Sappho', -630), ('Flann O''Brien', 1911), ('紫式部', 973);
INSERT OR ROLLBACK INTO books DEFAULT VALUES RETURNING id, title AS placeholder;
INSERT INTO books AS b (id, author, title, price)
    SELECT id + 0x10, id, 'Works of ' || name, .5 * length(name) FROM authors WHERE true
    ON CONFLICT (id) DO UPDATE SET (title, price) = (excluded.title, b.price) WHERE NOT b.is_free
    ON CONFLICT DO NOTHING;

SAVEPOINT sale;
WITH old AS (SELECT id FROM authors WHERE born < 1000)
UPDATE books NOT INDEXED SET price = price * 0.9, details = json_set(details, '$.sale', 1)
    FROM old WHERE old.id == books.author RETURNING *;
WITH lent AS NOT MATERIALIZED (SELECT key FROM loans)
DELETE FROM books AS b WHERE b.id NOT IN lent AND title NOT LIKE '%\_%' ESCAPE '\';
ROLLBACK TRANSACTION TO SAVEPOINT sale;
RELEASE sale;
COMMIT;

WITH RECURSIVE centuries (first, last) AS (
    VALUES (-700, -601) UNION ALL SELECT first + 100, last + 100 FROM centuries WHERE last < 1999
)
SELECT DISTINCT c.first, count(*) total, group_concat(DISTINCT a.name) AS names
FROM centuries c CROSS JOIN authors a
WHERE a.born BETWEEN c.first AND c.last AND EXISTS (SELECT 1 FROM books WHERE author = a.id)
GROUP BY c.first HAVING total > 0
ORDER BY total DESC NULLS LAST, 1 LIMIT 10 OFFSET 0;

SELECT books.*,
       rank() OVER by_price,
       sum(price) FILTER (WHERE price > 0) OVER (by_price ROWS BETWEEN 1 PRECEDING AND CURRENT ROW),
       avg(price) OVER (ORDER BY id GROUPS UNBOUNDED PRECEDING EXCLUDE TIES) over,
       max(price) OVER (ORDER BY id RANGE BETWEEN 2 FOLLOWING AND UNBOUNDED FOLLOWING) window
FROM main.books INDEXED BY by_title WHERE title IS NOT NULL
WINDOW by_price AS (PARTITION BY author ORDER BY price);

SELECT CAST(price AS NUMERIC(6)) % 7, ~id & 3 | 1 << 2, details ->> '$.sale', main.books.id,
       CASE initial WHEN 'W' THEN 'works' ELSE NULL END, (author, id) IN (VALUES (1, 17), (2, 18))
FROM (books NATURAL JOIN (SELECT id FROM books) AS ids), pragma_table_info('loans') AS p
WHERE author NOT NULL AND price IN (?, ?2, :low, @high, $most) LIMIT 1, 2;

SELECT name FROM authors INNER JOIN books USING (id)
EXCEPT SELECT title FROM search WHERE search MATCH 'works'
INTERSECT SELECT ALL author FROM shelf;

EXPLAIN QUERY PLAN SELECT * FROM loans WHERE key = (SELECT max(id) FROM books);
CREATE TABLE archive.books AS SELECT * FROM books;

ANALYZE main.books;
REINDEX by_title;
DROP TRIGGER IF EXISTS keep_search;
DROP VIEW temp.shelf;
DROP INDEX by_title;
DROP TABLE archive.books;
DETACH archive;
VACUUM main
