//! `import fhir`.
