-- A record grows over years, so its rows lie far apart. This holds all that a list of it needs.
CREATE INDEX entries_listed ON entries (patient_id, created_at, id, kind, labels, made_private, dated);
DROP INDEX entries_by_patient;
