//! The FHIR routes in OpenAPI. HL7 publishes the schemas of the resources.

use utoipa::{
    PartialSchema,
    openapi::{
        ContentBuilder, HttpMethod, OpenApi, OpenApiBuilder, PathItem, PathsBuilder, Required,
        ResponseBuilder, SecurityRequirement,
        path::{OperationBuilder, ParameterBuilder, ParameterIn},
        request_body::RequestBodyBuilder,
    },
};

use crate::fhir::export::{LARGEST_PAGE, ResourceType, USUAL_PAGE};

pub fn openapi() -> OpenApi {
    let metadata = operation("fhir_metadata", "What is served", "A CapabilityStatement");
    let mut paths =
        PathsBuilder::new().path("/fhir/metadata", PathItem::new(HttpMethod::Get, metadata));
    for &of in ResourceType::ALL {
        let form = ContentBuilder::new().build();
        let form = RequestBodyBuilder::new().content("application/x-www-form-urlencoded", form);
        let by_post = search(of, "post").request_body(Some(form.build()));
        paths = paths
            .path(format!("/fhir/{of}"), PathItem::new(HttpMethod::Get, search(of, "get")))
            .path(format!("/fhir/{of}/_search"), PathItem::new(HttpMethod::Post, by_post))
            .path(format!("/fhir/{of}/{{id}}"), PathItem::new(HttpMethod::Get, read(of)));
    }
    OpenApiBuilder::new().paths(paths).build()
}

fn read(of: ResourceType) -> OperationBuilder {
    let id = parameter("id", "Its id").parameter_in(ParameterIn::Path).required(Required::True);
    operation(&format!("fhir_read_{of}"), &format!("Read one {of}"), &format!("The {of}"))
        .security(token())
        .parameter(id.build())
}

fn search(of: ResourceType, method: &str) -> OperationBuilder {
    let count =
        format!("The size of a page: {USUAL_PAGE} unless given, and at most {LARGEST_PAGE}");
    let own = of.parameters().iter().map(|own| parameter(own.name(), &own.documentation()));
    let id = format!("fhir_search_{of}_by_{method}");
    let search = operation(&id, &format!("Search {of}"), "One page, as a searchset Bundle");
    own.chain([parameter("_count", &count)])
        .fold(search.security(token()), |search, parameter| search.parameter(parameter.build()))
}

fn operation(id: &str, summary: &str, answer: &str) -> OperationBuilder {
    let response = |description: &str| {
        let resource = ContentBuilder::new().build();
        ResponseBuilder::new()
            .description(description)
            .content("application/fhir+json", resource)
            .build()
    };
    OperationBuilder::new()
        .tag("FHIR")
        .operation_id(Some(id))
        .summary(Some(summary))
        .response("200", response(answer))
        .response("default", response("An OperationOutcome"))
}

fn parameter(name: &str, description: &str) -> ParameterBuilder {
    ParameterBuilder::new()
        .name(name)
        .parameter_in(ParameterIn::Query)
        .required(Required::False)
        .description(Some(description))
        .schema(Some(String::schema()))
}

fn token() -> SecurityRequirement {
    SecurityRequirement::new("token", ["fhir"])
}
