### The home page, requests, care teams, and the record with who can see it.

## Every message may use $whose, which is "own" or "other", and for "other" the $patient's name.

whose-you =
    { $whose ->
        [own] usted
       *[other] { $patient }
    }
whose-record =
    { $whose ->
        [own] su historia clínica
       *[other] la historia clínica de { $patient }
    }
whose-information =
    { $whose ->
        [own] su información médica
       *[other] la información médica de { $patient }
    }
whose-care =
    { $whose ->
        [own] su atención médica
       *[other] la atención médica de { $patient }
    }
whose-name =
    { $whose ->
        [own] cómo se llama usted
       *[other] cómo se llama { $patient }
    }
whose-doctor =
    { $whose ->
        [own] su médico principal
       *[other] el médico principal de { $patient }
    }
whose-behalf =
    { $whose ->
        [own] en nombre de usted
       *[other] en nombre de { $patient }
    }

## A team within a sentence. $team is its title, if $has_team.

team-the =
    { $has_team ->
        [yes] el equipo de «{ $team }»
       *[no] un equipo de atención
    }
team-of =
    { $has_team ->
        [yes] del equipo de «{ $team }»
       *[no] de un equipo de atención
    }
team-to =
    { $has_team ->
        [yes] al equipo de «{ $team }»
       *[no] a un equipo de atención
    }

## The home page

home-title =
    { $whose ->
        [own] Hola, { $name }
       *[other] La atención médica de { $name }
    }
home-needs-answer = Necesita su respuesta
home-nothing-waits = No hay nada que necesite su respuesta.
home-would-join = Quiere unirse { team-to }.
home-would-see-more = Quiere ver más, en { team-the }.
home-answer = Leer y responder
home-viewers = Quién puede ver ahora { whose-record }
home-no-viewers = Ahora no puede verla nadie.
home-to-grid = Ver quién puede ver qué
home-recent = Quién la ha visto
home-none-recent = Todavía no la ha visto nadie.
home-to-history = Ver todos los accesos
home-guardianship-ends = Desde el { $date }, { whose-you } tomará sus propias decisiones y usted ya no podrá ver esta historia clínica.

## A request

request-tab = Una solicitud
request-title-join =
    ¿Puede { $name } unirse { $whose ->
        [own] a su equipo de atención
       *[other] al equipo de atención de { $patient }
    }?
request-title-more = ¿Puede { $name } ver más de { whose-record }?
request-team = Equipo
request-would-do = Qué haría
request-does-now = Qué hace ahora
request-standing-in = Sustituye a
request-who-asked = Quién lo pidió
request-no-reason = No se dio ningún motivo
request-until = Hasta el { $until }
request-until-the-end = Hasta que termine el trabajo del equipo, o hasta que usted bloquee a esta persona
request-would-see = Esta persona vería
request-would-see-nothing = Nada de lo que hay hoy en la historia clínica.
request-would-not-see = Esta persona no vería
request-nothing-closed = Podría ver todo lo que hay en la historia clínica.
request-name-and-birth = Nombre y fecha de nacimiento
request-also-sees = También vería quién está en el equipo, sus opiniones y todo lo del mismo tipo que se comparta con él más adelante.
request-could-add = Podría añadir información a { $parts } de { whose-record }.
request-notes-may-name = Las notas se muestran tal como se escribieron, así que alguna puede mencionar un nombre.
request-tasks-later = Es posible que reciba tareas más adelante. Mientras hace una tarea, puede que lea lo que se comparte con el equipo o le añada información.
request-tasks = Tareas de esta persona
request-tasks-lead = Lo que vería, más arriba, ya incluye estas tareas.
request-your-answer = Su respuesta
request-join-if-unanswered = Esta persona no verá nada de este equipo hasta que usted lo apruebe. Puede cambiar de opinión más adelante.
request-more-if-unanswered = Si quiere que todo siga igual, no hace falta que responda. Puede cambiar de opinión más adelante.
request-if-approved = Desde ahora, esta persona podrá ver lo que se indica arriba.
request-join-if-denied = Esta persona no podrá ver la historia clínica. Se pedirá al equipo que busque a otra persona. A nadie se le dirá por qué.
request-more-if-denied = Esta persona saldrá de todos los equipos de atención y dejará de ver lo que ve ahora. A nadie se le dirá por qué.
request-about-you = No puede aprobar una solicitud que trata de usted.
request-answered = Gracias. Su respuesta está guardada.
request-gone = Esta solicitud ya no está pendiente
request-gone-advice = Se ha respondido, cambiado o retirado desde que usted la abrió, así que no se ha aprobado nada. En su página de inicio verá lo que aún necesita respuesta.

## Approving an access whose risk is high. $thing is one of the "thing" messages.

approval-access =
    { $operation ->
        [read] abrir { $thing }
       *[write] añadir información a { $thing }
    }
approval-question = ¿Puede { $name } { approval-access }?
approval-why-asked = Es información delicada, y el hospital tiene un cuidado especial con el acceso de esta persona. Puede decir que sí usted o el hospital.
approval-needed = Necesita aprobación para { approval-access }.
approval-held = Tiene aprobación para { approval-access } hasta el { $until }.
approval-change = Cambiar esto
approval-end = Terminar ahora
approval-reason = Motivo que dio
approval-no-reason = No dio ninguno
approval-asked = Lo pidió el
approval-answer = Respuesta
approval-until = Aprobado hasta el { $until }
approval-refused = No aprobado
approval-thanks-yes = Gracias. Esta persona tiene aprobación por un tiempo limitado. Puede retirarla más abajo.
approval-thanks-no = Gracias. Esta persona no tiene aprobación.

## Care teams

teams-lead = Las personas que se ocupan de { whose-care }, y lo que puede ver cada una.
teams-doctor = Médico principal
teams-no-doctor = Ahora no hay médico principal. El hospital nombrará uno.
teams-doctor-reach = Puede ver y ampliar toda { whose-information } que no esté oculta.
teams-heading = Equipo: { $title }
teams-about = Sobre este equipo
teams-empty = Ahora no hay nadie en este equipo.
teams-standing-in = Sustituye a un colega hasta el { $until }
teams-waiting = No ve nada de este equipo hasta que usted lo apruebe.
teams-answer = Responder
teams-stop = Bloquear el acceso
teams-stop-another = Bloquear a otra persona
teams-stopped = Personas bloqueadas
teams-none-stopped = No se ha bloqueado a nadie.
teams-stopped-at = Se bloqueó el { $when }
teams-allow-again = Desbloquear
teams-past = Equipos anteriores
teams-started = Empezó el { $opened }
teams-lasted = Del { $opened } al { $closed }
teams-members = Quién está en el equipo
teams-tasks = Quién hace qué
teams-tasks-lead = Una tarea solo abre lo que se comparte con este equipo y no está oculto.
teams-shared = Compartido con este equipo
teams-none-shared = No se comparte nada con este equipo.
teams-share-more = Elegir más de la historia clínica
teams-timeline = Quién entró y quién salió
teams-to-report = Leer el informe final
teams-to-opinions = Leer las opiniones del equipo
timeline-opened = { $name } abrió el caso
timeline-asked = Se propuso a { $name } ({ $role })
timeline-joined = { $name } entró en el equipo ({ $role })
timeline-role-changed = { $name } tiene una función nueva ({ $role })
timeline-left = { $name } salió del equipo
timeline-never-joined = { $name } no llegó a entrar
timeline-closed = { $name } cerró el caso

## What someone on a team does, with no full stop, and what that lets them see

duty-main = Dirige { whose-care }
duty-action =
    { $whose ->
        [own] Le atiende
       *[other] Atiende a { $patient }
    }
duty-thought =
    Asesora sobre { $whose ->
        [own] su caso
       *[other] el caso de { $patient }
    }
duty-management =
    Organiza { $whose ->
        [own] su equipo de atención
       *[other] el equipo de atención de { $patient }
    }
duty-task-only = Ayuda con tareas concretas
duty-doctor = Es { whose-doctor }
reach-main = Puede ver y ampliar todo lo que se comparte con el equipo, y puede incorporar a colegas.
reach-action = Puede ver todo lo que se comparte con el equipo, pero no puede cambiarlo.
reach-advisory = Puede ver lo que se comparte con el equipo, salvo lo privado. No se le dice { whose-name }, aunque alguna nota puede mencionarlo.
reach-task-only = Solo ve lo necesario para una tarea, y solo mientras la hace.
reach-nothing = Ahora no puede ver nada de la historia clínica.
reach-everything = Puede ver toda { whose-information }.
reach-whole-parts = Puede ver { $parts } de { whose-record }.
reach-some = Puede ver parte de { whose-record }: { $parts }.
reach-nameless = No se le dice { whose-name }.

## Guardians and representatives

proxy-heading = Familiares y otras personas que pueden actuar
proxy-lead = Pueden ver casi toda la historia clínica y responder a las solicitudes. Nunca ven las notas de terapia ni nada marcado como delicado.
proxy-kind =
    { $kind ->
        [guardian] Tutor o tutora
       *[representative] Representante
    }
proxy-until = hasta el final del { $date }
proxy-reach = Actúa { whose-behalf }. Puede verlo todo, salvo las notas de terapia y lo marcado como delicado.
proxy-remove-question = ¿Quiere que { $name } deje de actuar en nombre de usted?
proxy-remove = Quitar representante
proxy-remove-ends = Esta persona ya no verá su historia clínica ni responderá por usted.
proxy-remove-rules-stay = Las reglas que creó se mantienen. Puede cambiarlas en Decisiones.
proxy-remove-is-final = Solo el hospital puede volver a añadir a esta persona.
proxy-removed = Esta persona ya no puede ver su historia clínica ni actuar en nombre de usted.

## Tasks and pathways

task-in-progress = En curso
task-waits = Espera su respuesta
task-later = Más adelante
task-not-started = Sin empezar
task-done = Hecho
task-not-done = Sin hacer
task-here = Estamos aquí
task-if-needed = Más adelante, si hace falta
task-progress =
    { $steps ->
        [one] { $done } de { $steps } paso hecho
       *[other] { $done } de { $steps } pasos hechos
    }
task-opens-nothing = No abre nada de la historia clínica.
task-opens-reading = Mientras la hace, puede leer { $reads }.
task-opens-writing = Mientras la hace, puede añadir información a { $writes }.
task-opens-both = Mientras la hace, puede leer { $reads }. También puede añadir información a { $writes }.

## The record

record-title = Historia clínica
record-lead = Abra cualquier documento para leerlo, ver quién más puede leerlo, ocultarlo o compartirlo.
record-empty = Todavía no hay nada en la historia clínica.
entry-heading = Documento
entry-amendment = Corrección { $number }
entry-imported = De otro sistema
entry-private = Privado
entry-readers = Quién puede ver esto
entry-no-readers = Ahora nadie del personal puede ver esto.
entry-teams = Compartir con los equipos de atención
entry-shared = Compartido
entry-not-shared = Sin compartir
entry-share = Compartir
entry-unshare = Dejar de compartir
entry-make-private = Hacerlo privado
entry-stop-private = Que deje de ser privado
entry-hide = Ocultarlo a alguien

## Something in the record, within a sentence

thing-entry = «{ $title }»
thing-unnamed = una parte de { whose-record }
thing-parts = { $parts } de { whose-record }
thing-labelled = lo marcado como «{ $label }»
thing-record = { whose-record }

## The parts of a record: as a heading, as one entry, and within a sentence, where they make up $parts

kind-history = Antecedentes médicos
kind-history-one = Antecedente médico
kind-history-within = los antecedentes médicos
kind-treatment = Tratamientos
kind-treatment-one = Tratamiento
kind-treatment-within = los tratamientos
kind-tests = Resultados de pruebas
kind-tests-one = Resultado de una prueba
kind-tests-within = los resultados de pruebas
kind-medicines = Medicinas
kind-medicines-one = Medicina
kind-medicines-within = las medicinas
kind-personal = Datos personales
kind-personal-one = Datos personales
kind-personal-within = los datos personales
kind-notes = Notas de atención
kind-notes-one = Nota de atención
kind-notes-within = las notas de atención
kind-therapy = Notas de terapia
kind-therapy-one = Nota de terapia
kind-therapy-within = las notas de terapia
kind-paperwork = Trámites
kind-paperwork-one = Trámite
kind-paperwork-within = los trámites
kind-payments = Pagos
kind-payments-one = Pago
kind-payments-within = los pagos

## Sensitive labels

label-mental-health = Salud mental
label-hiv = VIH
label-sexual-health = Salud sexual
label-substances = Alcohol o drogas
label-violence = Maltrato o violencia
label-genetics = Genética
label-restricted = Restringido
label-very-restricted = Muy restringido
label-sensitive = Delicado

## Who can see what

grid-title = Quién puede ver qué
grid-lead = Elija cualquier casilla para saber por qué.
grid-person = Persona
grid-all = Todo
grid-some = { $seen } de { $of }
grid-none = Nada
grid-empty = Vacío
grid-can-add = puede añadir
grid-anyone-else = Cualquier otra persona solo puede ver la historia clínica por una de las reglas del hospital, que están en Decisiones, o si es de un equipo de emergencias que da atención urgente.

# Everyone with a role. $name is the hospital's own name for it.
grid-role =
    { $role ->
        [doctor] Personal médico
        [nurse] Personal de enfermería
        [coordinator] Personal de coordinación
        [secretary] Personal de secretaría
        [front_desk] Personal de recepción
        [billing] Personal de facturación
        [pharmacist] Personal de farmacia
        [lab_technician] Personal de laboratorio
        [paramedic] Personal de ambulancias
        [dispatcher] Personal de la central de emergencias
        [administrator] Personal de administración
       *[other] Personal de «{ $name }»
    }
grid-by-hospital-rule = Por una regla del hospital
sight-tab = Qué puede ver
sight-heading = Qué puede ver, y por qué
sight-contents = Qué hay aquí
sight-your-rule = Una regla de usted: { $rule }
sight-stop = Bloquear su acceso a la historia clínica
sight-hide = Ocultarle algo
sight-nameless = No se le dice { whose-name }.
sight-all = Puede ver todo esto.
sight-some = Puede ver { $seen } de { $of }.
sight-none = No puede ver nada de esto.
sight-empty = Todavía no hay nada aquí.
sight-empty-but-open = Todavía no hay nada aquí. Vería todo lo que se añada.
sight-can-add = Puede añadir información.

# $why is one of the "because" messages.
sight-reason =
    { $open ->
        [yes] Abierto: { $why }
       *[no] Cerrado: { $why }
    }
because-private = Es privado, y su función no le da acceso.
because-role = Su función no le da acceso.
because-office = Solo lo ve el personal de oficina.
because-hospital-forbids = Lo prohíbe una regla del hospital.
because-stopped = Se ha bloqueado a esta persona.
because-hidden = Lo oculta una regla de usted.
because-risk = Necesitaría la aprobación de usted o del hospital.
because-waiting = Está esperando la respuesta de usted.
because-doctor = Es { whose-doctor }.
because-shared = Se comparte con el equipo de esta persona.
because-task = Está haciendo una tarea que lo necesita.
because-granted = Una regla de usted le permite verlo.
because-hospital-permits = Una regla del hospital le permite verlo, por su trabajo.
because-not-shared = No se comparte con esta persona.
because-needs-reason = Antes debe dar un motivo.

## Opinions and the final report

opinions-title = Opiniones
opinions-lead = Lo que piensan los miembros del equipo. Pueden leerlo el equipo y el paciente.
opinions-none = Todavía nadie ha dado su opinión.
report-title = Informe final
report-case = Caso { $code }
report-intact = Este informe no se ha cambiado desde que se firmó.
report-altered = Este informe no coincide con sus firmas. No se fíe de él y avise al hospital.
report-signers = Quién lo firmó
report-signed = Firmado
report-keys = Códigos para comprobar una copia descargada
report-signed-at = Firmado el { $when }
report-bad-signature = La firma no coincide
report-unsigned = No ha firmado
report-copy = Guarde una copia
report-copy-lead = El archivo contiene el informe y sus firmas.
report-download = Descargar el informe
report-check = Cómo comprobar su copia
report-check-how = Cualquiera que tenga el programa CareCircle puede comprobar el archivo, sin preguntar al hospital:
report-check-keys = Muestra una clave por persona. Las claves deben ser las mismas que las de esta página.
