-- Finds people by any part of a name. From each place in people.search where four letters or
-- digits follow, it holds the next eight characters. The triggers keep it up to date.
CREATE TABLE name_parts (
    part TEXT NOT NULL,
    person_id TEXT NOT NULL,
    PRIMARY KEY (part, person_id)
) WITHOUT ROWID;

-- json_each counts from 0, here over an array that is as long as the name.
CREATE VIEW parts_of_names AS
SELECT substr(p.search, place.key + 1, 8) AS part, p.id AS person_id
FROM people p, json_each('[' || replace(hex(zeroblob(length(p.search))), '00', '0,') || '0]') place
WHERE substr(p.search, place.key + 1, 4) GLOB '[^ ][^ ][^ ][^ ]';

INSERT INTO name_parts SELECT DISTINCT part, person_id FROM parts_of_names ORDER BY part, person_id;

CREATE TRIGGER name_given AFTER INSERT ON people BEGIN
    INSERT INTO name_parts SELECT DISTINCT part, person_id FROM parts_of_names WHERE person_id = NEW.id;
END;

CREATE TRIGGER name_dropped BEFORE UPDATE OF search ON people WHEN NEW.search <> OLD.search BEGIN
    DELETE FROM name_parts
    WHERE person_id = OLD.id AND part IN (SELECT part FROM parts_of_names WHERE person_id = OLD.id);
END;

CREATE TRIGGER name_changed AFTER UPDATE OF search ON people WHEN NEW.search <> OLD.search BEGIN
    INSERT INTO name_parts SELECT DISTINCT part, person_id FROM parts_of_names WHERE person_id = NEW.id;
END;
