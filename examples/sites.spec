# What sites.conf may contain.
MultiDirective Listen /^\d{1,5}$/
RequiredDirectives Listen

<NamedSection VirtualHost>
    SingleDirective ServerName /^[\w.-]+$/
    SingleDirective ServerAlias /^[\w.*-]+$/ etc
    SingleDirective DocumentRoot /^\//
    SingleDirective CustomLog /./ /./
    SingleDirective SSLEngine /^(on|off)$/i
    SingleDirective SSLCertificateFile /\.(pem|crt)$/
    SingleDirective RewriteEngine /^(on|off)$/i
    MultiDirective RewriteRule /./ /./ optional /^\[.+\]$/
    RequiredDirectives ServerName

    <NamedSection Directory>
        SingleDirective Options /^[+-]?\w+$/ etc
        MultiDirective Require /./ etc
    </NamedSection>
</NamedSection>
