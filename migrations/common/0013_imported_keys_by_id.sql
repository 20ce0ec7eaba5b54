-- An export looks up what other systems call the things that it names.
CREATE INDEX imported_keys_by_id ON imported_keys (kind, id);
