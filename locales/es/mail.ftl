### Mail and letters. Mail is not private, so it has no variables: no names, and no health details.

mail-greeting = Hola:
mail-footer = Nunca ponemos datos de salud en un correo electrónico.

## For patients and their proxies: a subject, and its body

mail-request = Una solicitud necesita su respuesta
mail-request-body = Alguien ha pedido ver parte de una historia clínica de la que usted se ocupa. No podrá ver más que ahora hasta que usted diga que sí.
mail-approval-body = Alguien necesita aprobación para abrir parte de una historia clínica. No podrá abrirla hasta que el paciente o el hospital digan que sí.
mail-reminder = Recordatorio: una solicitud aún necesita su respuesta
mail-reminder-body = Una solicitud para ver parte de una historia clínica sigue esperando su respuesta. No se lo volveremos a recordar.
mail-team-changed = Su equipo de atención ha cambiado
mail-team-changed-body = Alguien se ha unido a un equipo de atención, o ahora puede ver más de la historia clínica. Si no le parece bien, puede bloquear a esa persona.
mail-task-assigned = Alguien de su equipo de atención tiene una tarea nueva
mail-task-assigned-body = Alguien ha recibido una tarea. Puede ver qué partes de la historia clínica abre, y bloquear a esa persona si no le parece bien.
mail-task-changed = Ha cambiado una tarea de su equipo de atención
mail-task-changed-body = Una tarea abre ahora otras partes de la historia clínica. Puede ver cuáles, y bloquear a la persona que la tiene si no le parece bien.
mail-imported = Se han copiado decisiones de otro sistema
mail-imported-body = El hospital ha copiado decisiones sobre quién puede ver una historia clínica de la que usted se ocupa. Por favor, compruebe que son lo que usted quiere.
mail-private-shared = Se ha compartido algo privado con su equipo de atención
mail-private-shared-body = Se ha compartido una parte privada de la historia clínica con un equipo de atención. Puede dejar de compartirla.
mail-doctor-changed = Su médico principal ha cambiado
mail-doctor-changed-body = El hospital ha nombrado un nuevo médico principal.
mail-proxy-changed = Un cambio en quién puede actuar en nombre de un paciente
mail-proxy-changed-body = Ha habido un cambio en quién puede ver una historia clínica y tomar decisiones sobre ella.
mail-guardianship = Pronto terminará el acceso de un tutor
mail-guardianship-body = Un paciente joven pronto tendrá edad para decidir sobre su propia historia clínica. Desde ese día, sus tutores ya no podrán verla.
mail-answer-recorded = Hemos anotado una respuesta
mail-answer-recorded-body = En secretaría se ha anotado una respuesta, dada por teléfono o en papel, sobre quién puede ver una historia clínica. Si nadie dio esa respuesta, póngase en contacto con el hospital.
mail-concern-answered = Hemos respondido a su consulta
mail-concern-answered-body = Hemos revisado algo de lo que usted nos avisó.
mail-news = Novedades de su equipo de atención
mail-news-body = Hay novedades de un equipo de atención.
mail-emergency = Se ha abierto una historia clínica para dar atención urgente
mail-emergency-body = Se dio a un equipo acceso a una historia clínica de la que usted se ocupa, sin preguntar antes. Puede ver qué equipo fue y qué abrió.

## For staff, who get these in another language only if they are also a patient or a proxy

mail-work-changed = Un cambio en su trabajo
mail-work-changed-body = Ha habido un cambio en un equipo o en su acceso.
mail-task-withdrawn-body = Una de sus tareas ya no hace falta.
mail-watched = Se ha abierto una historia clínica
mail-watched-body = Una persona a su cargo hizo un acceso del que las reglas del hospital nos piden avisarle.
mail-team-invited = Han llamado a su equipo a una emergencia
mail-team-invited-body = Otro equipo ha invitado al suyo. Los detalles están en su panel de emergencias.
mail-identity = Un paciente tiene una identidad provisional
mail-identity-body = No se ha podido identificar a un paciente. Cuando se sepa quién es, una la identidad provisional a su historia clínica.
mail-replacement = Un equipo necesita un sustituto
mail-replacement-body = Alguien ya no está en uno de sus equipos. Por favor, busque un sustituto.
mail-work-waiting = Tiene trabajo pendiente
mail-work-waiting-body = Algo en uno de sus casos necesita su atención.
mail-doctor-needed = Un paciente necesita un médico principal
mail-doctor-needed-body = Un paciente necesita un nuevo médico principal.
mail-forbidden = Se ha denegado un intento de abrir una historia clínica
mail-forbidden-body = Una persona a su cargo intentó abrir algo que las reglas del hospital prohíben.
mail-concern = Un paciente ha avisado de un acceso
mail-concern-body = Un paciente no reconoce un acceso a su historia clínica.
mail-signature = Un informe espera su firma
mail-signature-body = Un informe final espera que usted también lo firme.

## About an account

mail-invitation = Active su cuenta de CareCircle
mail-invitation-body = Le han invitado a CareCircle. Use este enlace en los próximos 7 días para elegir su contraseña.
mail-reset = Elija una contraseña nueva
mail-reset-body = Use este enlace antes de 1 hora para elegir una contraseña nueva de CareCircle. Si no lo pidió usted, no tiene que hacer nada.
mail-address-changed = Se ha cambiado su dirección de correo
mail-address-changed-body = El hospital ha cambiado la dirección de correo de su cuenta de CareCircle. Si no lo esperaba, póngase en contacto con el hospital ahora mismo.
mail-if-not-you = Si no fue usted, póngase en contacto con el hospital ahora mismo.
mail-password-changed = Se ha cambiado su contraseña
mail-password-changed-body = Se ha cambiado su contraseña de CareCircle. Si no la cambió usted, póngase en contacto con el hospital ahora mismo.
mail-app-set-up = Se ha activado la verificación en dos pasos
mail-app-set-up-body = Se ha configurado una aplicación de autenticación para su cuenta de CareCircle. { mail-if-not-you }
mail-app-removed = Se ha desactivado la verificación en dos pasos
mail-app-removed-body = Su cuenta de CareCircle ya no pide un código. { mail-if-not-you }
mail-two-step-reset = Se ha restablecido la verificación en dos pasos
mail-two-step-reset-body = El hospital ha restablecido la verificación en dos pasos de su cuenta de CareCircle. Su aplicación y sus códigos de recuperación ya no sirven. Si no lo pidió usted, póngase en contacto con el hospital ahora mismo.
mail-codes-replaced = Tiene códigos de recuperación nuevos
mail-codes-replaced-body = Su cuenta de CareCircle tiene códigos de recuperación nuevos. Los anteriores ya no sirven. { mail-if-not-you }
mail-code-used = Se ha usado un código de recuperación
mail-code-used-body = Se ha usado uno de sus códigos de recuperación de CareCircle. { mail-if-not-you }
mail-wrong-codes = Puede que alguien sepa su contraseña
mail-wrong-codes-body = Alguien escribió su contraseña de CareCircle y, después, varios códigos incorrectos. Si no fue usted, cambie su contraseña ahora mismo.
mail-provider-linked = Se ha vinculado su cuenta de trabajo
mail-provider-linked-body = Su cuenta de trabajo se ha usado por primera vez para iniciar sesión en CareCircle. { mail-if-not-you }

## Letters

letter-greeting = Estimado/a { $name }:
letter-welcome = Ya puede usar CareCircle, nuestra página web para decidir quién ve una historia clínica. Para empezar:
letter-address = Entre en esta dirección:
letter-code = Escriba este código:
letter-password = Elija una contraseña.
letter-login = A partir de entonces, inicie sesión con su contraseña y este nombre:
letter-expiry = El código sirve una sola vez, hasta el { $until }. Por favor, no enseñe esta carta a nadie.
letter-recorded =
    El { $when } anotamos la respuesta que nos dio { $by_phone ->
        [yes] por teléfono
       *[no] en papel
    }.
letter-approved = Usted aceptó que { $who } esté en su equipo de atención.
letter-denied = Usted dijo que no a { $who }. Esta persona no puede ver su historia clínica ni entrar en sus equipos de atención.
letter-if-wrong = Si no es lo que usted dijo, o si cambia de opinión, póngase en contacto con el hospital.
