### Who has looked at the record, emergencies, and notices.

## The history

history-title = Quién ha visto la historia
history-lead = Todas las personas que han abierto { whose-record }, o lo han intentado.
history-empty = Todavía nadie ha visto la historia clínica.
history-search = Buscar en los accesos
history-show = Mostrar
history-everything = Todo
history-from = Desde
history-to = Hasta
history-allowed = Permitido
history-allowed-with-reason = Permitido con un motivo
history-refused = Denegado
history-set-aside = Decisión no aplicada
history-own-system = El sistema informático del hospital
history-other-system = Otro sistema informático
history-proxy = Tutor o representante
history-download = Descargar como hoja de cálculo
history-download-too-long = Una descarga admite hasta { $most } líneas. Busque entre dos fechas y descargue después
history-column-date = Fecha
history-column-time = Hora
history-column-job = Puesto
history-column-outcome = Resultado

## What someone did. $outcome is "done", "refused", or "asked" where they had to give a reason.

deed-attempt =
    { $outcome ->
        [asked] Se le pidió un motivo para
       *[refused] Intentó
    }
deed-read =
    { $outcome ->
        [done] Abrió { $thing }
       *[other] { deed-attempt } abrir { $thing }
    }
deed-amend =
    { $outcome ->
        [done] Añadió información a { $thing }
       *[other] { deed-attempt } añadir información a { $thing }
    }
deed-write =
    { $outcome ->
        [done] Escribió { $thing }
       *[other] { deed-attempt } escribir { $thing }
    }
deed-list =
    { $outcome ->
        [done] Miró la lista de lo que hay en { whose-record }
       *[other] { deed-attempt } mirar la lista de lo que hay en { whose-record }
    }
deed-view-case =
    { $outcome ->
        [done] Miró la página { team-of }
       *[other] { deed-attempt } mirar la página { team-of }
    }
deed-read-opinions =
    { $outcome ->
        [done] Leyó las opiniones { team-of }
       *[other] { deed-attempt } leer las opiniones { team-of }
    }
deed-post-opinion =
    { $outcome ->
        [done] Dio una opinión { team-to }
       *[other] { deed-attempt } dar una opinión { team-to }
    }
deed-read-report =
    { $outcome ->
        [done] Leyó el informe final { team-of }
       *[other] { deed-attempt } leer el informe final { team-of }
    }
deed-sign-report =
    { $outcome ->
        [done] Firmó el informe final { team-of }
       *[other] { deed-attempt } firmar el informe final { team-of }
    }
deed-export =
    { $outcome ->
        [done] Sacó una copia de parte de lo que CareCircle guarda sobre { whose-care }
       *[other] { deed-attempt } sacar una copia de parte de lo que CareCircle guarda sobre { whose-care }
    }
deed-explain =
    { $outcome ->
        [done] Comprobó cómo se aplican las reglas a { $thing }, sin ver su contenido
       *[other] { deed-attempt } comprobar cómo se aplican las reglas a { $thing }, sin ver su contenido
    }
deed-view-patient =
    { $outcome ->
        [done] Miró el nombre y los datos de inicio de sesión de { whose-you }
       *[other] { deed-attempt } mirar el nombre y los datos de inicio de sesión de { whose-you }
    }
deed-other =
    { $outcome ->
        [done] Miró las páginas de { whose-you } en CareCircle
       *[other] { deed-attempt } mirar las páginas de { whose-you } en CareCircle
    }
deed-in-system = { $deed } en otro sistema, «{ $system }»
deed-for-unknown = { $deed } para alguien a quien CareCircle no conoce
deed-with-reason = { $deed }. Motivo que dio: «{ $reason }»
deed-repeated =
    { $count ->
        [one] { $deed }
       *[other] { $deed } ({ $count } veces)
    }

## Questioning an access

concern-raise = No reconozco esto
concern-title = Pídanos que lo revisemos
concern-lead = El hospital lo revisará y le dirá lo que averigüe. Esto no cambia la atención de nadie.
concern-message = ¿Quiere decirnos algo? (opcional)
concern-too-long = Acorte su mensaje a { $most } caracteres. Ahora tiene { $length }
concern-send = Enviar al hospital
concern-sent = Gracias. Lo revisaremos y le diremos lo que averigüemos.
concern-list = Lo que nos ha pedido revisar
concern-raised = Nos pidió revisarlo
concern-open = Lo estamos revisando
concern-justified = Había un buen motivo
concern-misuse = Esto no debió ocurrir

## Emergencies

emergency-title = Atención de emergencia
emergency-lead = En una emergencia, un equipo puede abrir { whose-record } sin preguntar antes. Cada vez queda anotada aquí, y el hospital la revisa.
emergency-none = Ningún equipo de emergencias ha abierto la historia clínica.
emergency-tag = Emergencia
emergency-going-on = En curso
emergency-on-day = Atención de emergencia del { $date }
emergency-over = Esta emergencia ha terminado. Ya no permite a nadie leer { whose-record }.
emergency-open =
    Esta emergencia sigue en curso. { $count ->
        [one] { $teams } puede ver
       *[other] { $teams } pueden ver
    } ahora { whose-record }.
emergency-reach = Puede ver ahora { whose-information }, para dar atención urgente. El acceso termina como muy tarde a las { $time }.
emergency-teams = Qué equipos tuvieron acceso, y cuándo
emergency-set-aside = Por tratarse de una emergencia, no se aplicaron estas decisiones:
emergency-unanswered = La solicitud sobre { $name } aún no tenía respuesta.
emergency-nothing-opened = No han abierto nada.
emergency-call-centre = Central de llamadas
emergency-ambulance = Ambulancia
emergency-hospital-team = Equipo del hospital
episode-called-in = Avisado
episode-treating = Atendiendo
episode-finishing-notes = Terminando las notas
episode-finished = Terminado
episode-key-invited = Avisado: solo lee
episode-key-treating = Atendiendo: lee y escribe
episode-key-notes = Terminando las notas: solo escribe
episode-started-by = La inició { $name }.
episode-started-because = La inició { $name }: «{ $reason }»
episode-to-take-over = { $name } avisó a este equipo para que tomara el relevo.
episode-to-advise = { $name } avisó a este equipo para pedir consejo.
episode-started-at = Empezó a las { $time }.
episode-called-at = Se le avisó a las { $time }.
episode-treating-at = Empezó a atender a las { $time }.
episode-ends-by = El acceso termina como muy tarde a las { $time }.
episode-ran-out-at = El acceso caducó a las { $time }.
episode-left-at = Salió a las { $time }.
episode-handed-over-at = Pasó el relevo a las { $time }.
episode-ended-at = La emergencia terminó a las { $time }.
episode-merged-at = Continuó en su otra intervención desde las { $time }.
episode-notes-until = Tiempo para las notas hasta las { $time }.

## Notices, with no full stop. $who is a name, and $duty one of the "duty" messages.

notice-none = No tiene avisos.
notice-mark-read = Marcar todos como leídos
notice-new = Nuevo
notice-requested = Le preguntamos por { $who }, para { team-the }
notice-reminder = Recordatorio: le preguntamos por { $who }, para { team-the }
notice-added = { $who } se ha unido { team-to } y { $duty }
notice-delegated = { $who } sustituye a un colega en { team-the }
notice-widened = { $who } tiene una función más amplia en { team-the }, y ahora { $duty }
notice-task-assigned = { $who } ha recibido una tarea en { team-the }. { $opens }
notice-task-changed = Ha cambiado una tarea que { $who } tiene en { team-the }. { $opens }
notice-rules-imported = Hemos copiado de otro sistema decisiones sobre quién puede ver { whose-record }. Por favor, revíselas
notice-case-opened = { $who } ha formado { team-the }
notice-case-closed = El trabajo { team-of } ha terminado
notice-private-shared =
    { $has_title ->
        [yes] Se ha compartido algo privado con { team-the }: «{ $title }»
       *[no] Se ha compartido algo privado con { team-the }
    }
notice-doctor-changed = { $who } es ahora { whose-doctor }
notice-proxy-added = { $who } ya puede actuar { whose-behalf }
notice-proxy-removed = { $who } ya no puede actuar { whose-behalf }
notice-guardianship-ending = Desde el { $date }, { $who } ya no podrá ver { whose-record } como tutor o tutora
notice-answer-recorded = En secretaría se anotó una respuesta sobre { $who }
notice-approval-wanted = { $who } necesita aprobación para abrir una parte de { whose-record }
notice-concern-answered = Hemos revisado lo que nos pidió
notice-opinion-posted = { $who } dio una opinión { team-to }
notice-report-written = Hay un informe final { team-of }
notice-episode-opened = { $who } dio a un equipo de emergencias acceso a { whose-record }
notice-identity-attached = La atención de emergencia que se dio antes de saber { whose-name } ya consta en { whose-record }
