### Signing in, and looking after one's account.

## Signing in

signin-title = Iniciar sesión
signin-lead = Decida quién ve su historia clínica y sepa quién la ha visto.
signin-holding-form = Cerramos su sesión para proteger la historia clínica. Vuelva a iniciar sesión y encontrará lo que escribió, todavía sin guardar.
signin-login = Correo electrónico o nombre de usuario
signin-password = Contraseña
signin-code-at-once = Si usa la verificación en dos pasos, no hace falta esperar. Añada su código
signin-work-here = ¿Trabaja aquí?
signin-with-provider = Iniciar sesión con { $provider }
signin-help = ¿Necesita ayuda?
signin-forgotten = He olvidado mi contraseña
signin-letter = Tengo una carta con un código
signin-enter-login = Escriba su correo electrónico o su nombre de usuario
signin-enter-password = Escriba su contraseña
signin-wrong = El correo, el nombre de usuario o la contraseña no son correctos
signin-wrong-with-code = El correo, el nombre de usuario, la contraseña o el código no son correctos
signin-too-slow = Han pasado más de 10 minutos. Vuelva a iniciar sesión
signin-with-new-password = Su contraseña está guardada y ya ha iniciado sesión.
signin-provider-down = Ahora no se puede iniciar sesión con { $provider }. Inténtelo de nuevo o pregunte al servicio de informática
signin-provider-leaving = Le llevamos a { $provider }
signin-provider-returning = Volverá aquí cuando haya iniciado sesión allí.

## The second step

code-title = Escriba su código
code-lead = Abra la aplicación de autenticación en su teléfono y busque CareCircle.
code-label = Código
code-hint = Los 6 números de su aplicación de autenticación, o uno de sus códigos de recuperación.
code-password-saved = Su contraseña está guardada. Aún necesita un código para iniciar sesión.
code-no-phone = ¿No tiene el teléfono a mano?
code-use-recovery = Escriba uno de los códigos de recuperación que guardó. Cada uno sirve una sola vez.
code-all-lost = Si también los ha perdido, pregunte en el hospital. Comprobarán quién es usted y le dejarán activarlo de nuevo.
code-missing = Escriba el código de su aplicación

## Being asked again

confirm-title = Confirme que es usted
confirm-lead = Se lo pedimos antes de un cambio importante, por si hay otra persona delante de su pantalla.
confirm-holding-form = Hemos conservado lo que envió. Podrá terminarlo en la página siguiente.
confirm-password = Su contraseña
confirm-button = Confirmar
confirm-with-provider = Confirmar con { $provider }
confirm-thanks = Gracias
confirm-not-done-yet = Hemos conservado lo que envió, pero todavía no se ha hecho.
confirm-finish = Terminar lo que estaba haciendo
confirm-file-again = Gracias. Vuelva a elegir su archivo.

## A forgotten password

forgotten-title = Pida una contraseña nueva
forgotten-lead = Le enviaremos un enlace por correo electrónico.
forgotten-send = Enviar el enlace
forgotten-no-email = Si no usa el correo electrónico, pida una carta nueva en el hospital.
forgotten-sent-title = Mire su correo electrónico
forgotten-sent = Si esa dirección tiene una cuenta, le hemos enviado un enlace. Sirve una sola vez, durante 1 hora.
forgotten-nothing-came = Si no llega nada, mire en la carpeta de correo no deseado o pida una carta en el hospital.
forgotten-back = Volver a iniciar sesión

## Choosing a password

password-title = Elija su contraseña
password-title-by-letter = Use el código de su carta
password-letter-hint = Tiene 16 letras y números, en grupos de 4.
password-sign-in-as = Iniciará sesión como { $login }
password-choose = Elija una contraseña
password-hint = Use al menos { $shortest } caracteres. Tres palabras sin relación entre sí son fáciles de recordar y difíciles de adivinar.
password-again = Escríbala otra vez
password-save = Guardar la contraseña
password-saved = Su contraseña está guardada.
password-in-demo = En esta demo es: { $password }
password-differs = Las dos contraseñas no son iguales
password-too-short = Use al menos { $shortest } caracteres. Pruebe con tres palabras sin relación entre sí
password-too-long = No use más de { $longest } caracteres
password-too-easy = Esa contraseña es muy conocida o fácil de adivinar. Pruebe con tres palabras que no tengan nada que ver con usted
password-link-dead = Este enlace ya no funciona
password-link-dead-advice = Ya se ha usado o ha caducado. Si eligió una contraseña, puede iniciar sesión. Si no, elija «He olvidado mi contraseña» en la página de inicio de sesión para recibir otro enlace.

## The account

account-title = Su cuenta
account-lead = Si algún dato está mal, pida al hospital que lo cambie.
account-email = Correo electrónico
account-username = Nombre de usuario
account-job = Puesto
account-safety = Proteja su cuenta
account-two-step-note = Le pide un código de su teléfono, además de la contraseña.
account-devices-note = Vea sus teléfonos y ordenadores, y cierre la sesión en ellos.
account-password-note = La necesita para firmar informes.
account-change-title = Cambie su contraseña
account-change-lead = Se cerrará su sesión en todos los demás dispositivos.
account-current-password = Contraseña actual
account-new-password = Contraseña nueva
account-change = Cambiar la contraseña
account-changed = Su contraseña se ha cambiado.

## Acting for several people

switch-title = ¿Adónde quiere ir?
switch-work = Mi trabajo
switch-own-record = Mi propia historia clínica
switch-proxy =
    { $kind ->
        [guardian] Usted es su tutor o tutora
       *[representative] Usted es su representante
    }
switch-too-young = Podrá ver su propia historia clínica desde el día en que cumpla { $age } años.
switch-nobody = Ahora no actúa en nombre de nadie. Si es un error, póngase en contacto con el hospital.

## Two-step sign-in

twostep-title = Verificación en dos pasos
twostep-lead = Cuando está activado, usted inicia sesión con su contraseña y un código de su teléfono. Aunque alguien averigüe su contraseña, no podrá entrar.
twostep-on = Activada
twostep-off = Desactivada
twostep-needs = Necesita un teléfono inteligente o una tableta. Se tarda unos 5 minutos en activarla.
twostep-few-codes = Le quedan pocos códigos de recuperación. Pida unos nuevos ahora.
twostep-since = Activada el
twostep-codes-left = Códigos de recuperación que quedan
twostep-move = Pasar a otro teléfono
twostep-turn-off = Desactivar
twostep-turn-off-question = ¿Desactivar la verificación en dos pasos?
twostep-turn-off-consequence = Quien averigüe su contraseña podrá entrar como si fuera usted.
twostep-signs-out = Se cerrará su sesión en todos los demás dispositivos.
twostep-is-on = La verificación en dos pasos está activada.
twostep-is-off = La verificación en dos pasos está desactivada.
setup-title = Activar la verificación en dos pasos
setup-lead = No cambia nada hasta que termine.
setup-lead-required = El personal inicia sesión con un código, además de la contraseña. Solo hay que activarlo una vez.
setup-lead-replacing = Su teléfono anterior sigue sirviendo hasta que termine.
setup-get-app = 1. Instale una aplicación de autenticación
setup-get-app-how = Sirve cualquiera, como Google Authenticator o Microsoft Authenticator. Son gratis en la tienda de aplicaciones de su teléfono.
setup-add = 2. Añada CareCircle a la aplicación
setup-add-how = En la aplicación, elija añadir una cuenta. Después, apunte con la cámara a esta imagen.
setup-picture = Un código QR para escanear con su aplicación
setup-cannot-scan = No puedo escanearlo
setup-on-this-device = Si la aplicación está en este dispositivo, { $link }. O escriba en ella esta clave:
setup-link = ábrala con este enlace
setup-type-code = 3. Escriba el código que muestra la aplicación
setup-code-hint = Tiene 6 números y cambia cada 30 segundos.
setup-turn-on = Activar la verificación
recovery-title = Guarde sus códigos de recuperación
recovery-lead = Si pierde el teléfono, cada uno de estos códigos le deja entrar una vez, en lugar del código de la aplicación.
recovery-keep = Imprima esta página o cópielos en un papel, y guárdelos lejos del teléfono. No se volverán a mostrar.
recovery-saved = Ya los he guardado
recovery-get-new = Pedir códigos de recuperación nuevos
recovery-question = ¿Pedir códigos de recuperación nuevos?
recovery-replace = Pedir códigos nuevos
recovery-consequence = Sus códigos de recuperación anteriores dejarán de servir.

## Devices

devices-title = Dónde tiene la sesión abierta
devices-lead = Si alguna de estas sesiones no es suya, ciérrela y cambie su contraseña.
devices-browser = Un navegador
devices-name = { $browser } en { $system }
devices-since =
    Sesión iniciada el { $when }, { $method ->
        [code] con contraseña y código
        [provider] con su cuenta de trabajo
        [demo] con el botón de la demo
       *[password] con contraseña
    }
devices-address = Dirección de red { $address }
devices-last-used = Usado por última vez el { $when }
devices-this = Este dispositivo
devices-end-others = Cerrar las demás sesiones
devices-ended-others = Se han cerrado todas sus demás sesiones.
devices-ended = Se ha cerrado la sesión en ese dispositivo.
