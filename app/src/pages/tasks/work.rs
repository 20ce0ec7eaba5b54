//! One task: adding it, assigning it, handing it over, and doing it.

use crate::pages::prelude::*;

pub struct MyTasks {
    pub tasks: Listing,
}

impl Screen for MyTasks {
    fn view(self) -> AnyView {
        view! {
            <Page title="My tasks" back=Action::link("Today", "/today")>
                <Searchable listing=self.tasks label="Search by patient, task or code" empty="You have no tasks."/>
            </Page>
        }
        .into_any()
    }
}

/// The part of a case's page that is about its work.
pub struct Board {
    pub actions: Vec<Action>,
    pub runs: Vec<Row>,
    pub tasks: Vec<Row>,
    pub finished: Vec<Row>,
}

#[component]
pub(crate) fn CaseWork(board: Board) -> impl IntoView {
    let Board { actions, runs, tasks, finished } = board;
    let wanted =
        !(actions.is_empty() && runs.is_empty() && tasks.is_empty() && finished.is_empty());
    wanted.then(|| {
        view! {
            <Section title="Tasks and pathways" actions>
                {(!runs.is_empty()).then(|| view! { <Rows rows=runs/> })}
                <Rows rows=tasks empty="No task is waiting to be done."/>
                {(!finished.is_empty()).then(|| view! {
                    <details class="more"><summary>"Latest finished tasks"</summary><Rows rows=finished/></details>
                })}
            </Section>
        }
        .into_any()
    })
}

pub struct Task {
    pub title: String,
    pub caption: String,
    pub description: String,
    pub back: Action,
    pub stage: Tag,
    pub advice: String,
    pub actions: Vec<Action>,
    pub facts: Vec<Fact>,
    /// While the viewer is at work on it, with the way to add an entry.
    pub opened: Option<(Listing, Vec<Action>)>,
}

impl Screen for Task {
    fn view(self) -> AnyView {
        view! {
            <Page title=self.title tab="Task" caption=self.caption lead=self.description back=self.back tags=vec![self.stage] narrow=true>
                <Note><p>{self.advice}</p></Note>
                <Actions actions=self.actions/>
                {self.opened.map(|(listing, actions)| view! {
                    <Section title="What this task opens" actions>
                        <Searchable listing label="Search by title" empty="There are no entries for you to see. The primary doctor can share some with the case."/>
                    </Section>
                })}
                <Section title="About this task"><Facts facts=self.facts/></Section>
            </Page>
        }
        .into_any()
    }
}

pub struct NewTask {
    pub caption: String,
    pub cancel: String,
    pub kinds: Vec<Choice>,
    pub people: Vec<Choice>,
}

impl Screen for NewTask {
    fn view(self) -> AnyView {
        view! {
            <Page title="Add a task" caption=self.caption lead="A task opens entries that are shared with the case, and only while it is being done." narrow=true>
                <Form>
                    <TaskFields kinds=self.kinds/>
                    <Select name="who" label="Who does it" any="Nobody yet" options=self.people/>
                    <Submit label="Add task" cancel=self.cancel/>
                </Form>
            </Page>
        }
        .into_any()
    }
}

pub struct ChangeTask {
    pub caption: String,
    pub cancel: String,
    pub kinds: Vec<Choice>,
}

impl Screen for ChangeTask {
    fn view(self) -> AnyView {
        view! {
            <Page title="Change the task" caption=self.caption lead="Its assignee is told. If you change what it opens, the patient is told as for a new task." narrow=true>
                <Form>
                    <TaskFields kinds=self.kinds/>
                    <Submit label="Save changes" cancel=self.cancel/>
                </Form>
            </Page>
        }
        .into_any()
    }
}

#[component]
fn TaskFields(kinds: Vec<Choice>) -> impl IntoView {
    let writable = kinds.clone();
    view! {
        <TextField name="title" label="What is to be done?" hint="The whole team, the patient and anyone who acts for them see this. Leave out the patient’s name and anything sensitive."/>
        <Options name="reads" label="May read" choices=kinds many=true columns=true/>
        <Options name="writes" label="May write" hint="To amend an entry, they must be able to read it too." choices=writable many=true columns=true/>
        <TextField name="due" label="Due by the end of (optional)" kind="date"/>
    }
    .into_any()
}

pub struct Assign {
    pub title: String,
    pub caption: String,
    pub opens: String,
    pub back: Action,
    pub people: Vec<Choice>,
    /// Members whom a constraint rules out.
    pub barred: Vec<Row>,
    pub nobody: String,
    pub other_ways: Vec<Action>,
}

impl Screen for Assign {
    fn view(self) -> AnyView {
        view! {
            <Page title=self.title tab="Assign a task" caption=self.caption lead=self.opens back=self.back narrow=true>
                {if self.people.is_empty() {
                    view! { <Note tone=Tone::Warn><p>{self.nobody}</p></Note> }.into_any()
                } else {
                    view! {
                        <Form>
                            <Options name="who" label="Who does it" choices=self.people/>
                            <Submit label="Assign task"/>
                        </Form>
                    }.into_any()
                }}
                {(!self.barred.is_empty()).then(|| view! { <Section title="Who cannot take it"><Rows rows=self.barred/></Section> })}
                <Actions actions=self.other_ways/>
            </Page>
        }
        .into_any()
    }
}

pub struct HandOver {
    pub title: String,
    pub caption: String,
    pub lead: String,
    pub cancel: String,
    pub who: Picker,
    pub until_hint: String,
}

impl Screen for HandOver {
    fn view(self) -> AnyView {
        view! {
            <Page title=self.title tab="Hand over a task" caption=self.caption lead=self.lead narrow=true>
                <Form>
                    <Finder name="who" label="Colleague" picker=self.who/>
                    <TextField name="until" label="Until" kind="datetime-local" hint=self.until_hint/>
                    <TextArea name="why" label="Why? (optional)" rows=3 hint="The patient reads this if they are asked, so use plain words."/>
                    <Submit label="Hand over" cancel=self.cancel/>
                </Form>
            </Page>
        }
        .into_any()
    }
}
