-- Language tags, such as `es`: the one that a person chose, and the one that their browser asked
-- for when they last signed in.
ALTER TABLE people ADD COLUMN language TEXT;
ALTER TABLE people ADD COLUMN browser_language TEXT;

ALTER TABLE outbox ADD COLUMN language TEXT;
