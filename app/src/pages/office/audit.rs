//! The audit log.

use crate::pages::prelude::*;

pub struct AuditLog {
    pub seal: Seal,
    /// Without it, the seal shows only its alarms, and the events come first.
    pub activity: Option<Activity>,
    pub exports: Vec<Action>,
    pub events: Vec<Event>,
    pub pager: Pager,
    pub actions: Vec<Choice>,
    pub outcomes: Vec<Choice>,
    pub grounds: Vec<Choice>,
}

pub struct Seal {
    pub alarms: Vec<String>,
    pub facts: Vec<Fact>,
    pub actions: Vec<Action>,
}

/// Oldest first.
pub struct Activity(pub Vec<ActivityDay>);

pub struct ActivityDay {
    pub date: String,
    pub allowed: i64,
    pub refused: i64,
}

pub struct Event {
    pub when: String,
    pub number: String,
    pub who: String,
    /// Their capacity, and where they were.
    pub whence: String,
    pub what: String,
    pub particulars: String,
    pub patient: String,
    pub outcome: Tag,
    pub reasons: String,
}

impl Screen for AuditLog {
    fn view(self) -> AnyView {
        let event = |event: Event| {
            view! {
                <tr>
                    <td data-label="When"><div>{event.when}" "<small>{event.number}</small></div></td>
                    <td data-label="Who"><div>{event.who}" "<small>{event.whence}</small></div></td>
                    <td data-label="What"><div>{event.what}" "<small>{event.particulars}</small></div></td>
                    <td data-label="Patient"><div>{event.patient}</div></td>
                    <td data-label="Outcome"><div><Tags tags=vec![event.outcome]/><small>{event.reasons}</small></div></td>
                </tr>
            }
        };
        let Seal { alarms, facts, actions } = self.seal;
        let (icon, tone) =
            if alarms.is_empty() { (Icon::Shield, Tone::Good) } else { (Icon::Alert, Tone::Bad) };
        view! {
            <Page title="Audit log" lead="Every decision, sign-in and change, newest first. Reading it is logged too.">
                {(!alarms.is_empty()).then(|| view! { <div role="alert"><Note tone=Tone::Bad><Paragraphs texts=alarms/></Note></div> })}
                {self.activity.map(|activity| view! {
                    <div class="log-overview">
                        <div class=format!("side card {}", tone.class())>
                            <h2><Glyph icon/>"Integrity"</h2>
                            <Facts facts/>
                            <Actions actions small=true/>
                        </div>
                        <ActivityChart activity/>
                    </div>
                })}
                <Section id="events" title="Events" actions=self.exports>
                    <Filters button="Filter">
                        <TextField name="patient" label="Patient" kind="search"/>
                        <TextField name="person" label="Person" kind="search"/>
                        <Select name="action" label="Action" any="All actions" options=self.actions/>
                        <Select name="outcome" label="Outcome" any="All outcomes" options=self.outcomes/>
                        <Select name="ground" label="Ground or reason" any="All" options=self.grounds/>
                        <TextField name="first_day" label="From" kind="date"/>
                        <TextField name="last_day" label="To" kind="date"/>
                    </Filters>
                    {if self.events.is_empty() {
                        view! { <Empty text="No events match."/> }.into_any()
                    } else {
                        view! {
                            <table class="table card">
                                <thead><tr>{["When", "Who", "What", "Patient", "Outcome"].map(|column| view! { <th scope="col">{column}</th> })}</tr></thead>
                                <tbody>{self.events.into_iter().map(event).collect_view()}</tbody>
                            </table>
                        }.into_any()
                    }}
                    <Pages pager=self.pager/>
                </Section>
            </Page>
        }
        .into_any()
    }
}

/// The drawing stretches to any width, so its labels are HTML, which keeps its size.
#[component]
fn ActivityChart(activity: Activity) -> impl IntoView {
    let Activity(days) = activity;
    let busiest = days.iter().map(|day| day.allowed + day.refused).max().unwrap_or_default();
    let allowed: i64 = days.iter().map(|day| day.allowed).sum();
    let refused: i64 = days.iter().map(|day| day.refused).sum();
    // Even one event among thousands is tall enough to see.
    let height = |count: i64| if count > 0 { (count * 97 / busiest.max(1)).max(2) } else { 0 };
    let bar = |(index, day): (usize, &ActivityDay)| {
        let (x, lower, upper) = (index * 10 + 1, height(day.refused), height(day.allowed));
        view! {
            <path class="refused" d=format!("M{x} 100h8v-{lower}h-8z")/>
            <path class="allowed" d=format!("M{x} {}h8v-{upper}h-8z", 100 - lower)/>
        }
    };
    let row = |day: &ActivityDay| {
        view! { <tr><th scope="row">{day.date.clone()}</th><td>{day.allowed}</td><td>{day.refused}</td></tr> }
    };
    let ends = [days.first(), days.last()].map(|day| day.map(|day| day.date.clone()));
    let summary = format!("Events by day: {allowed} allowed and {refused} refused in all");
    view! {
        <div class="side card activity">
            <h2><Glyph icon=Icon::Pulse/>{format!("The last {} days", days.len())}</h2>
            <p class="muted">{format!("Busiest day: {busiest}")}</p>
            <svg class="bars" viewBox=format!("0 0 {} 100", days.len() * 10) preserveAspectRatio="none" role="img" aria-label=summary>
                {days.iter().enumerate().map(bar).collect_view()}
            </svg>
            <p class="ends muted">{ends.map(|date| view! { <span>{date}</span> })}</p>
            <ul class="activity-key">
                <li class="allowed">{format!("{allowed} allowed")}</li>
                <li class="refused">{format!("{refused} refused, at the foot")}</li>
            </ul>
            <details class="more">
                <summary>"Show as a table"</summary>
                <table>
                    <thead><tr>{["Day", "Allowed", "Refused"].map(|column| view! { <th scope="col">{column}</th> })}</tr></thead>
                    <tbody>{days.iter().map(row).collect_view()}</tbody>
                </table>
            </details>
        </div>
    }
}
