//! Forms that come with a file.

use axum::{
    body::{Body, Bytes},
    extract::{DefaultBodyLimit, FromRequest, Multipart, Request},
    http::{header, request::Parts},
};

use super::{Failure, Form, guard::MOST_FIELDS};
use crate::domain::one_line;

/// The file and the fields together.
const LARGEST_UPLOAD: usize = 10_000_000;

#[derive(Debug, Clone)]
pub struct Upload {
    /// As the browser gave it: text to show, never a path.
    pub name: String,
    pub bytes: Bytes,
}

pub(super) fn is_upload(parts: &Parts) -> bool {
    parts
        .headers
        .get(header::CONTENT_TYPE)
        .is_some_and(|kind| kind.as_bytes().starts_with(b"multipart/form-data"))
}

pub(super) async fn read(parts: &Parts, body: Body) -> Result<Form, Failure> {
    let mut request = Request::from_parts(parts.clone(), body);
    DefaultBodyLimit::max(LARGEST_UPLOAD).apply(&mut request);
    let mut multipart =
        Multipart::from_request(request, &()).await.map_err(|_| Failure::not_found())?;
    let (mut fields, mut upload) = (Vec::new(), None);
    while let Some(field) = multipart.next_field().await.map_err(|_| Failure::too_large())? {
        let (field_name, file_name) =
            (field.name().unwrap_or_default().to_owned(), field.file_name().map(one_line));
        let bytes = field.bytes().await.map_err(|_| Failure::too_large())?;
        match file_name {
            // Browsers send an empty part where no file was chosen.
            Some(name) => upload = upload.or((!name.is_empty()).then_some(Upload { name, bytes })),
            None if fields.len() == MOST_FIELDS => return Err(Failure::too_large()),
            None => fields.push((field_name, String::from_utf8_lossy(&bytes).into_owned())),
        }
    }
    let mut form = Form::posted(fields);
    form.upload = upload;
    Ok(form)
}
