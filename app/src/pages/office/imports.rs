//! Uploading a list of staff or shifts, and checking it before it is imported.

use crate::pages::prelude::*;

pub struct Upload {
    pub title: &'static str,
    pub back: Action,
    /// What the list must hold.
    pub guidance: Vec<String>,
    /// Of the file that was just sent.
    pub faults: Vec<Row>,
    /// Empty where the list has no dates.
    pub date_orders: Vec<Choice>,
    pub encodings: Vec<Choice>,
}

impl Screen for Upload {
    fn view(self) -> AnyView {
        let Self { title, back, guidance, faults, date_orders, encodings } = self;
        let chose_encoding = !form_state().value("encoding").is_empty();
        view! {
            <Page title back narrow=true lead="You see what the list holds before anything is saved.">
                {(!faults.is_empty()).then(|| view! { <h2>"What to mend"</h2><Rows rows=faults/> })}
                <h2>"How to lay the list out"</h2>
                <Bullets items=guidance/>
                <Form with_file=true>
                    <TextField name="file" label="The list" hint="An Excel workbook (xlsx), or a CSV or TSV file" kind="file"/>
                    {(!date_orders.is_empty()).then(|| view! {
                        <Options name="dates" label="What does a date such as 01/02/2026 mean?" hint="Only needed if the list has such dates" choices=date_orders/>
                    })}
                    <details class="more" open=chose_encoding>
                        <summary>"If accents come out wrong"</summary>
                        <Select name="encoding" label="Encoding" any="Work it out" options=encodings/>
                    </details>
                    <Submit label="Check the list"/>
                </Form>
            </Page>
        }
        .into_any()
    }
}

pub struct Preview {
    pub title: &'static str,
    pub file_name: String,
    pub summary: String,
    pub notes: Vec<String>,
    pub rows: Vec<Row>,
    /// `None` where there is nothing to import.
    pub button: Option<String>,
    /// The file and its options, to be sent again.
    pub hidden: Fields,
}

impl Screen for Preview {
    fn view(self) -> AnyView {
        let Self { title, file_name, summary, notes, rows, button, hidden } = self;
        let back = Action::link("Choose another file", frame().path);
        view! {
            <Page title caption=file_name back narrow=true lead=summary>
                {(!notes.is_empty()).then(|| view! { <Note><Paragraphs texts=notes/></Note> })}
                <Rows rows/>
                {button.map(|label| view! { <Form hidden with_file=true><Submit label cancel=frame().path/></Form> })}
            </Page>
        }
        .into_any()
    }
}
