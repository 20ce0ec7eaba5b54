//! One person's trust, over time.

use crate::pages::prelude::*;

pub struct Trust {
    pub name: String,
    pub back: Action,
    pub facts: Vec<Fact>,
    /// Each point's share of the way from `since` to now, and the trust then.
    pub curve: Vec<(f64, f64)>,
    pub base: f64,
    pub since: String,
    /// The chart in a sentence.
    pub summary: String,
    pub verdicts: Vec<Row>,
    /// Empty for one's own page.
    pub findings: Vec<Choice>,
}

/// The drawing stretches to its box, so its labels are HTML around it and stay legible.
#[component]
fn Chart(curve: Vec<(f64, f64)>, base: f64, since: String, summary: String) -> impl IntoView {
    let height = |trust: f64| 100.0 * (1.0 - trust);
    let points: Vec<String> = curve
        .into_iter()
        .map(|(share, trust)| format!("{:.1},{:.1}", 100.0 * share, height(trust)))
        .collect();
    let points = points.join(" ");
    view! {
        <figure class="card trust-chart">
            <div class="scale" aria-hidden="true"><span>"1"</span><span>"0.5"</span><span>"0"</span></div>
            <svg viewBox="0 0 100 100" preserveAspectRatio="none" role="img" aria-label=summary>
                <polygon class="area" points=format!("0,100 {points} 100,100")/>
                <path class="rules" d="M0 0H100M0 100H100"/>
                <path class="base" d=format!("M0 {:.1}H100", height(base))/>
                <polyline class="curve" points=points/>
            </svg>
            <div class="dates" aria-hidden="true"><span>{since}</span><span>"Now"</span></div>
            <figcaption class="muted">"The dashed line is where everyone starts. Reviews fade back towards it."</figcaption>
        </figure>
    }
}

impl Screen for Trust {
    fn view(self) -> AnyView {
        view! {
            <Page title="Trust" caption=self.name back=self.back narrow=true>
                <Chart curve=self.curve base=self.base since=self.since summary=self.summary/>
                <Facts facts=self.facts/>
                <Section title="Reviews"><Rows rows=self.verdicts empty="They have not been reviewed."/></Section>
                {(!self.findings.is_empty()).then(|| view! {
                    <Section title="Add a review" lead="For something that is not in the queue. It cannot be taken back.">
                        <Form>
                            <Options name="finding" label="What did you find?" choices=self.findings/>
                            <TextArea name="note" label="About what?" rows=3/>
                            <Submit label="Save review"/>
                        </Form>
                    </Section>
                })}
            </Page>
        }
        .into_any()
    }
}
