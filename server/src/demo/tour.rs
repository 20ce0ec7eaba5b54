//! A short way through the demo. Each step stands by itself, so any can be skipped.

/// Signs in as `persona`, and opens `page`. `{me}` stands for their identifier.
#[derive(Debug, Clone, Copy)]
pub struct Step {
    pub persona: &'static str,
    pub page: &'static str,
    pub title: &'static str,
    pub text: &'static str,
}

pub const STEPS: [Step; 6] = [
    Step {
        persona: "alice",
        page: "/my/{me}",
        title: "Answer a request",
        text: "You are Alice, a patient. Her doctor wants a nurse on her team. Press “Read and \
               answer” to see exactly what the nurse would see, then approve or deny.",
    },
    Step {
        persona: "alice",
        page: "/my/{me}/history",
        title: "See who has looked",
        text: "Alice sees every look at her record, and every try that was refused. She can report \
               one that she does not recognise.",
    },
    Step {
        persona: "dean",
        page: "/today",
        title: "Build a team",
        text: "You are Dean, her doctor. Open “Stomach cancer treatment”, press “Add a member” and \
               find Erin. She gets no access until Alice says yes.",
    },
    Step {
        persona: "cara",
        page: "/today",
        title: "Advise without a name",
        text: "You are Cara, who advises on the same case. Open it: she has the test results, but \
               not Alice’s name or her private notes.",
    },
    Step {
        persona: "noor",
        page: "/emergencies",
        title: "Take over in an emergency",
        text: "You are Noor, on the stroke unit. An ambulance is bringing José in. Open his record \
               or begin treatment. Her access ends by the clock.",
    },
    Step {
        persona: "ada",
        page: "/admin/audit",
        title: "Check the log",
        text: "You are Ada, the privacy officer. All that you have just done is in this log. Press \
               “Check the whole log” to prove that nobody has altered it.",
    },
];
