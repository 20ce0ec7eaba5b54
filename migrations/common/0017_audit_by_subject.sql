-- The log is searched for what was done to someone. Few events have a subject.
CREATE INDEX audit_by_subject ON audit_events (subject_id, id) WHERE subject_id IS NOT NULL;
