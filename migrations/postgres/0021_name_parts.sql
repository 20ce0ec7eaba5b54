-- Finds people by any part of a name. From each place in people.search where four letters or
-- digits follow, it holds the next eight characters. The triggers keep it up to date.
CREATE TABLE name_parts (
    -- In the order of bytes, so that the parts which begin alike lie together.
    part TEXT COLLATE "C" NOT NULL,
    person_id TEXT NOT NULL,
    PRIMARY KEY (part, person_id)
);

CREATE FUNCTION parts_of_name(search TEXT) RETURNS SETOF TEXT LANGUAGE sql IMMUTABLE AS $$
    SELECT DISTINCT substr(search, place, 8) FROM generate_series(1, length(search) - 3) place
    WHERE strpos(substr(search, place, 4), ' ') = 0
$$;

INSERT INTO name_parts SELECT parts_of_name(search), id FROM people;

CREATE FUNCTION index_name() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF TG_OP = 'UPDATE' THEN
        DELETE FROM name_parts
        WHERE person_id = OLD.id AND part = ANY (ARRAY(SELECT parts_of_name(OLD.search)));
    END IF;
    INSERT INTO name_parts SELECT parts_of_name(NEW.search), NEW.id;
    RETURN NULL;
END
$$;

CREATE TRIGGER name_given AFTER INSERT ON people FOR EACH ROW EXECUTE FUNCTION index_name();

CREATE TRIGGER name_changed AFTER UPDATE OF search ON people
FOR EACH ROW WHEN (NEW.search <> OLD.search) EXECUTE FUNCTION index_name();
