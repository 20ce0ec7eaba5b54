//! Pages that every kind of user meets.

use super::prelude::*;

/// An error, or anything else that only needs saying.
pub struct Message {
    pub title: String,
    pub paragraphs: Vec<String>,
    pub next: Vec<Action>,
}

impl Screen for Message {
    fn view(self) -> AnyView {
        view! {
            <Page title=self.title narrow=true>
                <Paragraphs texts=self.paragraphs/>
                <Actions actions=self.next/>
            </Page>
        }
        .into_any()
    }
}

/// "Are you sure?", before something that cannot simply be undone.
pub struct Confirm {
    pub question: String,
    /// For the browser's tab, and the button.
    pub verb: &'static str,
    pub caption: String,
    pub consequences: Vec<String>,
    pub cancel: String,
}

impl Screen for Confirm {
    fn view(self) -> AnyView {
        view! {
            <Page title=self.question tab=self.verb caption=self.caption narrow=true>
                <Bullets items=self.consequences/>
                <Form><Submit label=self.verb danger=true cancel=self.cancel/></Form>
            </Page>
        }
        .into_any()
    }
}

pub struct Notices {
    pub notices: Listing,
    /// Marks them as read, if any is new.
    pub mark_read: Option<Action>,
}

impl Screen for Notices {
    fn view(self) -> AnyView {
        let newest = self.notices.rows.first().filter(|_| self.mark_read.is_some());
        let newest = newest.map(|notice| notice.title.clone()).unwrap_or_default();
        view! {
            <Page title=say("menu-notices")>
                <Following subject=Subject::Notices/>
                <Region name=Subject::Notices.name() says=newest>
                    <Actions actions=self.mark_read.into_iter().collect()/>
                    <Rows rows=self.notices.rows empty=say("notice-none")/>
                    <Pages pager=self.notices.pager/>
                </Region>
            </Page>
        }
        .into_any()
    }
}

/// One entry of a record, with its amendments.
pub struct Entry {
    pub title: String,
    pub caption: String,
    pub back: Action,
    pub tags: Vec<Tag>,
    pub passages: Vec<Passage>,
    pub actions: Vec<Action>,
    pub may_amend: bool,
    /// For the patient's side.
    pub audience: Option<Audience>,
}

pub struct Audience {
    pub readers: Vec<Row>,
    pub teams: Vec<Row>,
    pub choices: Vec<Action>,
}

impl Screen for Entry {
    fn view(self) -> AnyView {
        view! {
            <Page title=self.title tab=say("entry-heading") caption=self.caption back=self.back tags=self.tags actions=self.actions narrow=true>
                <Passages passages=self.passages/>
                {self.may_amend.then(|| view! {
                    <Section title="Amend this entry">
                        <Form>
                            <Kept name="task"/>
                            <TextArea name="body" label="Amendment" rows=5 hint="It is added below the entry. Nothing is erased."/>
                            <Purpose/>
                            <Submit label="Add amendment"/>
                        </Form>
                    </Section>
                })}
                {self.audience.map(|Audience { readers, teams, choices }| view! {
                    <Section title=say("entry-readers")>
                        <Rows rows=readers empty=say("entry-no-readers")/>
                        <Actions actions=choices/>
                    </Section>
                    {(!teams.is_empty()).then(|| view! { <Section title=say("entry-teams")><Rows rows=teams/></Section> })}
                })}
            </Page>
        }
        .into_any()
    }
}

pub struct Opinions {
    pub caption: String,
    pub back: Action,
    pub opinions: Vec<Passage>,
    pub pager: Pager,
    pub may_post: bool,
}

impl Screen for Opinions {
    fn view(self) -> AnyView {
        view! {
            <Page title=say("opinions-title") lead=say("opinions-lead") caption=self.caption back=self.back narrow=true>
                {self.opinions.is_empty().then(|| view! { <Empty text=say("opinions-none")/> })}
                <Passages passages=self.opinions/>
                <Pages pager=self.pager/>
                {self.may_post.then(|| view! {
                    <Section title="Give your opinion">
                        <Form>
                            <TextArea name="body" label="Your opinion" rows=6 hint="Leave out the patient’s name: advisers read this too. It cannot be changed later."/>
                            <ClosedToProxies/>
                            <Submit label="Post opinion"/>
                        </Form>
                    </Section>
                })}
            </Page>
        }
        .into_any()
    }
}

#[component]
pub(super) fn ClosedToProxies() -> impl IntoView {
    view! {
        <Checkbox name="sensitive" label="This touches on something sensitive" hint="The patient can read it. Their guardians and representatives cannot."/>
    }
}

/// A case's final report, and its signatures.
pub struct Report {
    pub caption: String,
    pub back: Action,
    pub intact: bool,
    pub report: Passage,
    pub signers: Vec<Row>,
    /// Each signer's name and fingerprint.
    pub keys: Vec<String>,
    pub download: Option<Action>,
    pub may_sign: bool,
    pub demo_password: String,
}

impl Screen for Report {
    fn view(self) -> AnyView {
        let (tone, verdict) = if self.intact {
            (Tone::Good, say("report-intact"))
        } else {
            (Tone::Bad, say("report-altered"))
        };
        view! {
            <Page title=say("report-title") caption=self.caption back=self.back narrow=true>
                <Note tone><p>{verdict}</p></Note>
                <Passages passages=vec![self.report]/>
                <Section title=say("report-signers")>
                    <Rows rows=self.signers/>
                    <details class="more"><summary>{say("report-keys")}</summary><Bullets items=self.keys/></details>
                </Section>
                {self.may_sign.then(|| view! {
                    <Section title="Co-sign this report">
                        <Form>
                            <SigningPassword demo=self.demo_password/>
                            <Submit label="Sign report"/>
                        </Form>
                    </Section>
                })}
                {self.download.map(|download| view! {
                    <Section title=say("report-copy") lead=say("report-copy-lead")>
                        <Actions actions=vec![download]/>
                        <details class="more">
                            <summary>{say("report-check")}</summary>
                            <p>{say("report-check-how")}</p>
                            <p><code>"carecircle report verify report.json"</code></p>
                            <p>{say("report-check-keys")}</p>
                        </details>
                    </Section>
                })}
            </Page>
        }
        .into_any()
    }
}

#[component]
pub(super) fn SigningPassword(demo: String) -> impl IntoView {
    let hint = some(demo).map_or("Signing needs your password again.".to_owned(), |password| {
        format!("In this demo it is: {password}")
    });
    view! { <TextField name="password" label="Your password" kind="password" autocomplete="current-password" hint/> }
}

/// Asked before an entry whose risk is above the hospital's appetite.
pub struct StatePurpose;

impl Screen for StatePurpose {
    fn view(self) -> AnyView {
        view! {
            <Page title="Why do you need to open this?" lead="This entry needs a reason. The patient can read it, and the hospital may check it afterwards." narrow=true>
                <Form>
                    <Kept name="case"/>
                    <Kept name="task"/>
                    <TextField name="purpose" label="Your reason" hint="Such as “Reviewing medicines before surgery”."/>
                    <Submit label="Open the entry" cancel="/today"/>
                </Form>
            </Page>
        }
        .into_any()
    }
}

/// Part of a form that writes. It shows itself once a reason has been asked for.
#[component]
pub(super) fn Purpose() -> impl IntoView {
    let state = form_state();
    if state.error("purpose").is_none() && state.value("purpose").is_empty() {
        return view! { <Hidden name="purpose" value=String::new()/> }.into_any();
    }
    view! { <TextField name="purpose" label="Your reason" hint="The patient can read it, and the hospital may check it afterwards."/> }.into_any()
}

/// Someone wants an access whose risk is too high. For the patient's side and for administrators.
pub struct Approval {
    pub question: String,
    pub back: Action,
    pub why_asked: String,
    pub facts: Vec<Fact>,
    pub waiting: bool,
    pub in_force: bool,
}

impl Screen for Approval {
    fn view(self) -> AnyView {
        view! {
            <Page title=self.question tab=say("request-tab") lead=self.why_asked back=self.back narrow=true>
                <Facts facts=self.facts/>
                {self.waiting.then(|| view! {
                    <Form>
                        <div class="sides answers">
                            <button class="button answer" name="answer" value="true"><Glyph icon=Icon::Check/>{say("form-approve")}</button>
                            <button class="button answer" name="answer" value="false"><Glyph icon=Icon::Cross/>{say("form-deny")}</button>
                        </div>
                    </Form>
                })}
                {self.in_force.then(|| view! {
                    <Form hidden=vec![("answer".to_owned(), "false".to_owned())]><Submit label=say("approval-end") danger=true/></Form>
                })}
            </Page>
        }
        .into_any()
    }
}
