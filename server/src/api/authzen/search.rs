//! Searches for subjects, resources and actions, a page at a time.

use axum::extract::{Request, State};
use data_encoding::BASE64URL_NOPAD;
use serde::{Deserialize, Serialize};
use serde_json::json;
use utoipa::ToSchema;

use super::{
    SEARCH_ACTION, SEARCH_RESOURCE, SEARCH_SUBJECT,
    model::{Action, Failures, Flaw, Member, Parts, Resource, Subject, Trouble},
};
use crate::{
    access::{Hospital, System},
    accounts::secrets,
    api::{
        Api, Bearer, Failure,
        body::{self, Json},
        scope::Decide,
    },
    inquiries::{self, Found, Window, search::Search},
};

const USUAL_PAGE: usize = 100;
const LARGEST_PAGE: usize = 1_000;

#[derive(Deserialize, ToSchema)]
pub struct SearchRequest {
    #[serde(flatten)]
    parts: Parts,
    page: Option<PageWanted>,
}

#[derive(Default, Deserialize, ToSchema)]
pub struct PageWanted {
    /// The `next_token` of the page before.
    token: Option<String>,
    limit: Option<usize>,
}

#[derive(Serialize, ToSchema)]
pub struct Results<T> {
    page: PageGiven,
    #[serde(skip_serializing_if = "Option::is_none")]
    context: Option<Remarks>,
    results: Vec<T>,
}

#[derive(Serialize, ToSchema)]
pub struct PageGiven {
    /// Empty on the last page. Any other page can be short, or even empty.
    next_token: String,
    count: usize,
}

#[derive(Serialize, ToSchema)]
pub struct Remarks {
    error: Trouble,
}

type Reply<T> = Result<Json<Results<T>>, Failure>;

/// Find the staff who would be permitted.
#[utoipa::path(post, path = SEARCH_SUBJECT, tag = "AuthZEN", security(("token" = ["decide"])),
    request_body = SearchRequest,
    responses((status = 200, description = "A page of staff", body = Results<Subject>), Failures))]
pub async fn search_subject(
    State(api): State<Api>,
    bearer: Bearer<Decide>,
    request: Request,
) -> Reply<Subject> {
    let required = [Member::AnySubject, Member::Action, Member::Resource];
    let call = Call::read(api, bearer, request, &required).await?;
    let understood = call
        .parts
        .any_staff()
        .and_then(|()| Ok((call.search()?, call.parts.operation()?, call.parts.one_resource()?)));
    match understood {
        Ok((search, operation, resource)) => {
            Ok(call.page(search.subjects(operation, &resource).await?))
        }
        Err(flaw) => call.turn_away(flaw).await,
    }
}

/// Find the entries or records that someone would be permitted.
#[utoipa::path(post, path = SEARCH_RESOURCE, tag = "AuthZEN", security(("token" = ["decide"])),
    request_body = SearchRequest,
    responses((status = 200, description = "A page of resources", body = Results<Resource>), Failures))]
pub async fn search_resource(
    State(api): State<Api>,
    bearer: Bearer<Decide>,
    request: Request,
) -> Reply<Resource> {
    let required = [Member::Subject, Member::Action, Member::AnyResource];
    let call = Call::read(api, bearer, request, &required).await?;
    let understood = call.parts.staff().and_then(|staff| {
        Ok((call.search()?, staff, call.parts.operation()?, call.parts.among()?))
    });
    match understood {
        Ok((search, staff, operation, among)) => {
            Ok(call.page(search.resources(staff, operation, &among).await?))
        }
        Err(flaw) => call.turn_away(flaw).await,
    }
}

/// Find the actions that someone would be permitted.
#[utoipa::path(post, path = SEARCH_ACTION, tag = "AuthZEN", security(("token" = ["decide"])),
    request_body = SearchRequest,
    responses((status = 200, description = "A page of actions", body = Results<Action>), Failures))]
pub async fn search_action(
    State(api): State<Api>,
    bearer: Bearer<Decide>,
    request: Request,
) -> Reply<Action> {
    let call = Call::read(api, bearer, request, &[Member::Subject, Member::Resource]).await?;
    let understood = call
        .parts
        .staff()
        .and_then(|staff| Ok((call.search()?, staff, call.parts.one_resource()?)));
    match understood {
        Ok((search, staff, resource)) => Ok(call.page(search.operations(staff, &resource).await?)),
        Err(flaw) => call.turn_away(flaw).await,
    }
}

/// One request to any of the three.
struct Call {
    hospital: Hospital,
    system: System,
    parts: Parts,
    bookmark: Bookmark,
}

/// What a page's token holds. It needs no signature: forging one only skips results.
#[derive(Serialize, Deserialize)]
struct Bookmark {
    /// A digest of the search that it belongs to.
    search: String,
    limit: usize,
    after: String,
}

impl Call {
    async fn read(
        api: Api,
        bearer: Bearer<Decide>,
        request: Request,
        required: &[Member],
    ) -> Result<Self, Failure> {
        let path = request.uri().path().to_owned();
        let SearchRequest { parts, page } = body::read_json(request).await?;
        parts.require(required)?;
        let search = format!("{:.16}", secrets::hash(json!([path, parts]).to_string()));
        let bookmark = Bookmark::open(search, page.unwrap_or_default())?;
        Ok(Self { hospital: api.hospital, system: bearer.system, parts, bookmark })
    }

    fn search(&self) -> Result<Search<'_>, Flaw> {
        let Bookmark { limit, after, .. } = &self.bookmark;
        Ok(Search {
            hospital: &self.hospital,
            system: &self.system,
            circumstances: self.parts.circumstances()?,
            window: Window { after: after.clone(), limit: LARGEST_PAGE.min(*limit) },
        })
    }

    fn page<T: From<U>, U>(&self, Found { items, next }: Found<U>) -> Json<Results<T>> {
        let next_token = next.map(|after| self.bookmark.token(after)).unwrap_or_default();
        let page = PageGiven { next_token, count: items.len() };
        Json(Results { page, context: None, results: items.into_iter().map(T::from).collect() })
    }

    /// Every evaluation of such parts is `false`, so the search finds nothing, and says why.
    async fn turn_away<T>(&self, flaw: Flaw) -> Reply<T> {
        inquiries::turn_away(&self.hospital, &self.system).await?;
        let Json(nothing) = self.page::<T, T>(Found::default());
        let context = Some(Remarks { error: Failure::from(flaw).into() });
        Ok(Json(Results { context, ..nothing }))
    }
}

impl Bookmark {
    fn open(search: String, PageWanted { token, limit }: PageWanted) -> Result<Self, Failure> {
        let Some(token) = token.filter(|token| !token.is_empty()) else {
            return Ok(Self { search, limit: limit.unwrap_or(USUAL_PAGE), after: String::new() });
        };
        let bytes = BASE64URL_NOPAD.decode(token.as_bytes()).unwrap_or_default();
        let fits = |mark: &Self| mark.search == search && limit.is_none_or(|n| n == mark.limit);
        serde_json::from_slice(&bytes).ok().filter(fits).ok_or_else(|| {
            Failure::bad_request("`page.token` does not belong to this search and this limit")
        })
    }

    fn token(&self, after: String) -> String {
        let next = Self { search: self.search.clone(), limit: self.limit, after };
        BASE64URL_NOPAD.encode(json!(next).to_string().as_bytes())
    }
}
