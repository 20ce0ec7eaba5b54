### A patient's rules: making them, reading them back, and their receipts.

## The list

choices-lead = Usted decide quién ve { whose-record }. Puede cambiar todo esto cuando quiera.
choices-rules = Sus reglas
choices-search = Buscar en sus reglas
choices-no-rules = No ha creado ninguna regla.
choices-hide-note = A una persona, a una organización o a todo el personal.
choices-stop = Bloquear a alguien
choices-stop-note = Esa persona no podrá ver nada ni entrar en un equipo.
choices-allow-note = Hasta una fecha, por ejemplo para una segunda opinión.
choices-ended = Ha terminado
choices-starts-later = Empieza más adelante
choices-made-by = Creada por { $name } el { $when }
choices-unknown-proxy = un familiar o representante
choices-fixed = Usted no puede cambiar esta regla.

## New people on a team

mode-heading = Personas nuevas en un equipo
mode-question = ¿Qué debe pasar cuando se añade a alguien?
mode-missing = Elija qué debe pasar
mode-ask-first = Pregúntenme antes
mode-ask-first-meaning = Ninguna persona nueva ve nada hasta que yo diga que sí.
mode-tell-me = Avísenme
mode-tell-me-meaning = La persona nueva puede empezar enseguida. Recibo un correo y puedo bloquearla.
mode-quiet = Solo pónganlas en la lista
mode-quiet-meaning = La persona nueva puede empezar enseguida. No recibo ningún correo, pero aquí puedo verla y bloquearla.
mode-saved = Guardado: «{ $mode }». Para quienes ya están en un equipo o en espera no cambia nada.

## The hospital's rules. In English, those that are shipped must read as in shipped.cedar.

policy-heading = Las reglas del hospital
policy-lead = Son iguales para todos los pacientes y no se pueden cambiar aquí.
policy-none = El hospital no tiene reglas propias.
policy-team-main = Quien dirige un equipo puede leer y ampliar lo que se comparte con él.
policy-team-action = Quien le atiende puede leer lo que se comparte con el equipo.
policy-team-advisers = Quienes asesoran u organizan pueden leer lo que se comparte con el equipo, salvo lo privado.
policy-front-desk-paperwork = El personal de recepción puede leer y ampliar los trámites y los pagos de usted.
policy-billing-payments = El personal de facturación puede leer y ampliar los pagos de usted.
policy-front-desk-no-clinical = El personal de recepción nunca puede abrir la información médica de usted. Si lo intenta, se avisa a su responsable.

## Hiding something

hide-title = Ocultar parte de la historia clínica
hide-lead = Verá lo que cambia antes de guardarlo.
hide-what = ¿Qué quiere ocultar?
hide-what-hint = Para ocultar un solo documento, ábralo en la historia clínica.
hide-what-missing = Elija qué quiere ocultar
hide-just-this = Solo este documento
hide-labelled = Todo lo marcado así
hide-from = ¿A quién?
hide-from-prompt = Elija abajo, o escriba el nombre de una persona o de una organización
hide-from-missing = Elija a quién quiere ocultarlo
hide-all-staff = Todo el personal
hide-all-staff-hint = También el médico principal
hide-organisation = Todo el personal de { $name }
hide-narrow = Solo por un tiempo, o solo para escribir
hide-first-day = Primer día (opcional)
hide-last-day = Último día (opcional)
hide-last-day-hint = La regla vale hasta el final de este día.
hide-writing-only = Que pueda seguir leyéndolo, pero no añadir nada
hide-emergency = ¿Y en una emergencia?
hide-emergency-usual = Normalmente, un equipo de emergencias que le esté atendiendo puede ver su historia clínica, digan lo que digan sus reglas. A usted se le avisa después.
hide-emergency-warning = También puede impedirlo, pero podría poner su vida en peligro.
hide-emergency-danger = El equipo podría no enterarse de una alergia, un medicamento o una enfermedad, justo cuando usted no pueda hablar.
hide-emergency-keep = Mantener esta regla incluso en una emergencia
hide-emergency-understood = Entiendo el peligro.
hide-emergency-writes = Un equipo de emergencias siempre puede añadir información a la historia clínica. Desmarque una de estas dos casillas
hide-bad-days = El último día no puede haber pasado ya, ni ser anterior al primero
hide-bad-organisation = Elija una organización
hide-too-many = Puede tener hasta { $most } reglas. Quite una primero

## Stopping someone

stop-title = Bloquear el acceso de alguien a la historia clínica
stop-who = ¿A quién quiere bloquear?
stop-who-missing = Elija a la persona, o búsquela por su nombre

## Letting someone see more

allow-title = Dejar que alguien vea más
allow-who = ¿Quién?
allow-who-missing = Busque a la persona por su nombre y elíjala
allow-reads = ¿Qué podrá leer esta persona?
allow-reads-hint = Lo que le haya ocultado a esta persona seguirá oculto.
allow-reads-missing = Elija al menos una parte de la historia clínica
allow-writing = Dejar que también añada información
allow-writes = ¿Dónde podrá añadir información?
allow-last-day = Último día
allow-last-day-hint = Esta persona podrá verlo hasta el final de este día.
allow-last-day-missing = Escriba el último día

## The check before saving

check-caption = Revise antes de guardar
check-stop = ¿Bloquear a esta persona?
check-stop-yes = Sí, bloquear
check-lift = ¿Desbloquear a esta persona?
check-lift-yes = Sí, desbloquear
check-save = ¿Guardar esta regla?
check-save-yes = Sí, guardar esta regla
check-remove = ¿Quitar esta regla?
check-remove-yes = Sí, quitar esta regla
check-change = ¿Hacer este cambio?
check-change-yes = Sí, hacer este cambio
check-holds-in-emergency = Esta regla vale incluso en una emergencia. Eso podría poner su vida en peligro.
check-not-in-emergency = No vale en una emergencia.
check-hampers-doctor =
    Esto afecta { $whose ->
        [own] a su médico principal
       *[other] al médico principal de { $patient }
    }, y podría dificultar una atención segura.
check-replaces = Sustituye a esta regla: { $rule }
check-leaves-teams = Esta persona saldrá enseguida de todos los equipos de atención. Se pedirá al equipo que busque a otra persona, sin decirle por qué.
check-covers-later = También vale para lo parecido que se añada más adelante, y para las personas que entren después.
check-not-put-back = Con esto, esta persona no vuelve a ningún equipo, pero se le podrá añadir de nuevo.
check-affected = A quién afecta
check-nobody-affected = Hoy no cambia el acceso de nadie.
check-loses = Pierde acceso
check-gains = Gana acceso
check-reads =
    { $gains ->
        [yes] Ahora podrá ver
       *[no] Ya no podrá ver
    }
check-amends =
    { $gains ->
        [yes] Ahora podrá ampliar
       *[no] Ya no podrá ampliar
    }
check-reads-new =
    { $gains ->
        [yes] Ahora podrá ver lo que se añada a { $parts }.
       *[no] Ya no podrá ver lo que se añada a { $parts }.
    }
check-adds =
    { $gains ->
        [yes] Ahora podrá añadir documentos a { $parts }.
       *[no] Ya no podrá añadir documentos a { $parts }.
    }
check-saved = Su decisión está guardada. Puede volver a cambiarla cuando quiera.

## A rule as a sentence. $thing is one of the "thing" messages.

rule-emergency =
    { $in_emergency ->
        [yes] , ni siquiera en una emergencia
       *[no] {""}
    }
rule-days =
    { $has_first_day ->
        [yes] {" "}desde el { $first_day }
       *[no] {""}
    }{ $has_last_day ->
        [yes] {" "}hasta el final del { $last_day }
       *[no] {""}
    }
rule-hidden =
    { $writing_only ->
        [yes] añadir información a { $thing }
       *[no] ver { $thing }
    }{ rule-days }{ rule-emergency }
rule-denial = { $name } no puede ver { whose-record } ni entrar en sus equipos de atención{ rule-emergency }.
rule-withholding =
    { $from ->
        [person] { $name } no puede { rule-hidden }.
        [organisation] El personal de { $name } no puede { rule-hidden }.
       *[all] Nadie del personal puede { rule-hidden }.
    }
rule-unknown-organisation = una organización
rule-grant-reading = { $name } puede leer { $reads } de { whose-record } hasta el { $until }.
rule-grant-writing = { $name } puede añadir información a { $writes } de { whose-record } hasta el { $until }.
rule-grant-both = { $name } puede leer { $reads } de { whose-record }, y añadir información a { $writes }, hasta el { $until }.

## A choice: its kind, and what was chosen

chosen-approved = Aprobado
chosen-approved-what =
    { $has_until ->
        [yes] { $name } puede estar en { team-the } hasta el { $until }.
       *[no] { $name } puede estar en { team-the }.
    }
chosen-stopped = Acceso bloqueado
chosen-hidden = Ocultado
chosen-granted = Acceso concedido
chosen-removed = Regla quitada
chosen-removed-what = Esta regla ya no vale: { $rule }
chosen-mode = Personas nuevas
chosen-mode-what = Cuando se añade a alguien a un equipo: «{ $mode }».
chosen-shared-what = Se comparte { $thing } con { team-the }.
chosen-unshared = Ya no se comparte
chosen-unshared-what = No se comparte { $thing } con { team-the }.
chosen-private = Marcado como privado
chosen-private-what = Esto es privado: { $thing }. Quienes asesoran u organizan no pueden verlo.
chosen-not-private = Ya no es privado
chosen-not-private-what = Esto no es privado: { $thing }.
chosen-risk-approved-what = { $name } puede { approval-access } hasta el { $until }.
chosen-risk-denied = Rechazado
chosen-risk-denied-what = { $name } no tiene aprobación para { approval-access }.
chosen-proxy-removed = Representante quitado
chosen-proxy-removed-what = { $name } ya no puede actuar { whose-behalf }.

## Receipts

receipt-list = Decisiones anteriores
receipt-list-lead = Cada decisión, con quién la tomó y cuándo. Puede imprimir esta página desde el menú de su navegador.
receipt-search = Buscar en las decisiones anteriores
receipt-none = Todavía no se ha tomado ninguna decisión.
receipt-download = Descargar para otra aplicación de salud
receipt-title = Comprobante
receipt-patient = Paciente
receipt-chosen = Decidido
receipt-by = Por { $name }
receipt-by-proxy = Por { $name }, en nombre del paciente
receipt-by-phone = Por teléfono, anotado por { $name }
receipt-on-paper = En papel, anotado por { $name }
receipt-elsewhere = En otro sistema, y copiado aquí por el hospital
receipt-taken-down = Anotado en secretaría
receipt-imported = Importado
receipt-undo = Si cambia de opinión
receipt-undo-approval = Puede bloquear a esta persona cuando quiera. Búsquela en Equipo y elija Bloquear el acceso.
receipt-undo-denial = Busque a esta persona en Equipo y elija Desbloquear. Después, el equipo podrá volver a proponerla.
receipt-undo-risk = Mientras dure una aprobación, puede retirarla desde su página de inicio.
receipt-undo-proxy = Pida al hospital que vuelva a añadir a esta persona.
receipt-undo-rule = Puede cambiarlo en Decisiones.
receipt-undo-entry = Para cambiarlo, abra el documento en la historia clínica.
receipt-home = Volver al inicio

# $page is a name from the menu.
receipt-go-to = Ir a { $page }
receipt-print = Para conservar este comprobante, imprímalo desde el menú de su navegador.
