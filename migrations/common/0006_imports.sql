-- What imports have brought in, so that a later file finds it again.
CREATE TABLE imported (
    -- organisation, staff, patient, medicine, entry or case.
    kind TEXT NOT NULL,
    -- Its identifier here, in the table that the kind implies.
    id TEXT NOT NULL,
    -- Whose entry or case it is.
    patient_id TEXT REFERENCES patients (id),
    -- JSON: what the next import needs to know of it. Never an entry's text.
    memo TEXT NOT NULL,
    PRIMARY KEY (kind, id)
);
CREATE INDEX imported_by_patient ON imported (patient_id, kind);

-- What other systems call it: `Condition/123`, a URL, or `Patient?identifier=system|value`.
-- Sources can be careless, so one key may lead to several things.
CREATE TABLE imported_keys (
    key TEXT NOT NULL,
    kind TEXT NOT NULL,
    -- The system within which the key holds. Empty for the default one, and for worldwide keys.
    source TEXT NOT NULL,
    id TEXT NOT NULL,
    PRIMARY KEY (key, kind, source, id),
    FOREIGN KEY (kind, id) REFERENCES imported (kind, id)
);
