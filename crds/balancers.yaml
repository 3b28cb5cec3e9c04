# Generated from src/api by "npm run generate".
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: balancers.evenkeel.dev
spec:
  group: evenkeel.dev
  scope: Namespaced
  names:
    kind: Balancer
    listKind: BalancerList
    singular: balancer
    plural: balancers
    shortNames:
      - bal
    categories:
      - evenkeel
  versions:
    - name: v1
      served: true
      storage: true
      subresources:
        status: {}
      additionalPrinterColumns:
        - name: Protocol
          type: string
          jsonPath: .status.protocol
        - name: Port
          type: integer
          jsonPath: .status.port
        - name: Hostname
          type: string
          jsonPath: .spec.hostnames[0]
        - name: Address
          type: string
          jsonPath: .status.addresses[0].value
        - name: Up
          type: integer
          jsonPath: .status.members.ready
        - name: Members
          type: integer
          jsonPath: .status.members.total
        - name: Ready
          type: string
          jsonPath: .status.conditions[?(@.type=="Ready")].status
        - name: Reason
          type: string
          jsonPath: .status.conditions[?(@.type=="Ready")].reason
        - name: Age
          type: date
          jsonPath: .metadata.creationTimestamp
        - name: Message
          type: string
          jsonPath: .status.conditions[?(@.type=="Ready")].message
          priority: 1
      schema:
        openAPIV3Schema:
          type: object
          description: A port and hostnames that nginx serves, and how their traffic reaches BackendServers.
          required:
            - spec
          properties:
            spec:
              description: What is wanted.
              type: object
              x-kubernetes-validations:
                - rule: "has(self.port) || (has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS']"
                  message: only HTTP and HTTPS have a default port; set port
                - rule: "has(self.tls) || !((has(self.protocol) ? self.protocol : 'HTTP') in ['HTTPS', 'TLS'])"
                  message: protocol HTTPS or TLS needs tls.secretName, the Secret with the certificate
                - rule: "!has(self.tls) || !has(self.tls.redirect) || (has(self.tls.redirect.port) ? self.tls.redirect.port : 80) != (has(self.port) ? self.port : 443)"
                  message: tls.redirect.port is the plain HTTP port and must differ from port
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS', 'TLS', 'TLSPassthrough'] || !(has(self.hostnames))"
                  message: hostnames applies only to protocol HTTP, HTTPS, TLS or TLSPassthrough; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS', 'TCP', 'TLS', 'TLSPassthrough'] || !(has(self.acceptProxyProtocol))"
                  message: acceptProxyProtocol applies only to protocol HTTP, HTTPS, TCP, TLS or TLSPassthrough; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTPS', 'TLS'] || !(has(self.tls))"
                  message: tls applies only to protocol HTTPS or TLS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTPS'] || !(has(self.tls) && has(self.tls.redirect))"
                  message: tls.redirect applies only to protocol HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTPS'] || !(has(self.tls) && has(self.tls.hsts))"
                  message: tls.hsts applies only to protocol HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTPS'] || !(has(self.tls) && has(self.tls.clientCertificates) && has(self.tls.clientCertificates.forwardCertificate))"
                  message: tls.clientCertificates.forwardCertificate applies only to protocol HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.routes))"
                  message: routes applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.pools) && self.pools.exists(item5, has(item5.sessionAffinity)))"
                  message: pools[].sessionAffinity applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.pools) && self.pools.exists(item5, has(item5.keepAlive)))"
                  message: pools[].keepAlive applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.pools) && self.pools.exists(item5, has(item5.backendProtocol)))"
                  message: pools[].backendProtocol applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.pools) && self.pools.exists(item5, has(item5.fastCGI)))"
                  message: pools[].fastCGI applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.pools) && self.pools.exists(item5, has(item5.uwsgi)))"
                  message: pools[].uwsgi applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.pools) && self.pools.exists(item5, has(item5.scgi)))"
                  message: pools[].scgi applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.pools) && self.pools.exists(item5, has(item5.memcached)))"
                  message: pools[].memcached applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS', 'TCP', 'TLS'] || !(has(self.pools) && self.pools.exists(item5, has(item5.backendTLS)))"
                  message: pools[].backendTLS applies only to protocol HTTP, HTTPS, TCP or TLS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.pools) && self.pools.exists(item5, has(item5.timeouts) && has(item5.timeouts.read)))"
                  message: pools[].timeouts.read applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.pools) && self.pools.exists(item5, has(item5.timeouts) && has(item5.timeouts.send)))"
                  message: pools[].timeouts.send applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['TCP', 'UDP', 'TLS', 'TLSPassthrough'] || !(has(self.pools) && self.pools.exists(item5, has(item5.timeouts) && has(item5.timeouts.idle)))"
                  message: pools[].timeouts.idle applies only to protocol TCP, UDP, TLS or TLSPassthrough; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.pools) && self.pools.exists(item5, has(item5.retries) && has(item5.retries.conditions)))"
                  message: pools[].retries.conditions applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.pools) && self.pools.exists(item5, has(item5.retries) && has(item5.retries.codes)))"
                  message: pools[].retries.codes applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.pools) && self.pools.exists(item5, has(item5.retries) && has(item5.retries.nonIdempotent)))"
                  message: pools[].retries.nonIdempotent applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.pools) && self.pools.exists(item5, has(item5.queue)))"
                  message: pools[].queue applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['UDP'] || !(has(self.pools) && self.pools.exists(item5, has(item5.udp)))"
                  message: pools[].udp applies only to protocol UDP; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['TCP', 'TLS', 'TLSPassthrough'] || !(has(self.pools) && self.pools.exists(item5, has(item5.sendProxyProtocol)))"
                  message: pools[].sendProxyProtocol applies only to protocol TCP, TLS or TLSPassthrough; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.pools) && self.pools.exists(item5, has(item5.connectionPinning)))"
                  message: pools[].connectionPinning applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.sessionAffinity))"
                  message: sessionAffinity applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.keepAlive))"
                  message: keepAlive applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.backendProtocol))"
                  message: backendProtocol applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.fastCGI))"
                  message: fastCGI applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.uwsgi))"
                  message: uwsgi applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.scgi))"
                  message: scgi applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.memcached))"
                  message: memcached applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS', 'TCP', 'TLS'] || !(has(self.backendTLS))"
                  message: backendTLS applies only to protocol HTTP, HTTPS, TCP or TLS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.timeouts) && has(self.timeouts.read))"
                  message: timeouts.read applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.timeouts) && has(self.timeouts.send))"
                  message: timeouts.send applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['TCP', 'UDP', 'TLS', 'TLSPassthrough'] || !(has(self.timeouts) && has(self.timeouts.idle))"
                  message: timeouts.idle applies only to protocol TCP, UDP, TLS or TLSPassthrough; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.retries) && has(self.retries.conditions))"
                  message: retries.conditions applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.retries) && has(self.retries.codes))"
                  message: retries.codes applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.retries) && has(self.retries.nonIdempotent))"
                  message: retries.nonIdempotent applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.queue))"
                  message: queue applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['UDP'] || !(has(self.udp))"
                  message: udp applies only to protocol UDP; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['TCP', 'TLS', 'TLSPassthrough'] || !(has(self.sendProxyProtocol))"
                  message: sendProxyProtocol applies only to protocol TCP, TLS or TLSPassthrough; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.connectionPinning))"
                  message: connectionPinning applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.rateLimit))"
                  message: rateLimit applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.auth))"
                  message: auth applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.hotlink))"
                  message: hotlink applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.maxBodySize))"
                  message: maxBodySize applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.headers))"
                  message: headers applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.cors))"
                  message: cors applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.expires))"
                  message: expires applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.compression))"
                  message: compression applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.errorPages))"
                  message: errorPages applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.cache))"
                  message: cache applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.buffering))"
                  message: buffering applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
              properties:
                className:
                  description: 'Which install serves this Balancer: the one with this --class. Default: "evenkeel".'
                  type: string
                  maxLength: 63
                  pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                protocol:
                  description: 'What clients speak. TLS ends at nginx and carries anything; TLSPassthrough ends at the member. Default: "HTTP".'
                  type: string
                  enum:
                    - HTTP
                    - HTTPS
                    - TCP
                    - UDP
                    - TLS
                    - TLSPassthrough
                port:
                  description: "The port to listen on: 80 for HTTP and 443 for HTTPS unless set. Other protocols need it."
                  type: integer
                  minimum: 1
                  maximum: 65535
                hostnames:
                  description: Exact names, or *.example.com for any name below it. Balancers share a port by hostname; one with none gets what no other claims.
                  maxItems: 10000
                  type: array
                  items:
                    type: string
                    maxLength: 254
                    pattern: ^(\*\.)?[^\x00-,/:-@[-^`{-\x7f]+$
                acceptProxyProtocol:
                  description: Requires a PROXY protocol header on each connection. Its address is believed from the operator's trusted proxies only. Balancers on one port must agree.
                  type: boolean
                tls:
                  description: The certificate and TLS settings. HTTP/2 is on.
                  type: object
                  required:
                    - secretName
                  properties:
                    secretName:
                      description: A Secret with the certificate chain in tls.crt and its key in tls.key. A renewal is picked up by itself.
                      type: string
                      maxLength: 253
                      pattern: ^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$
                    profile:
                      description: 'Modern is TLS 1.3 only. Recommended adds TLS 1.2 with forward-secret AEAD ciphers. Legacy adds TLS 1.0, 1.1 and CBC ciphers. Default: "Recommended".'
                      type: string
                      enum:
                        - Modern
                        - Recommended
                        - Legacy
                    redirect:
                      description: Redirects plain HTTP for the same hostnames to HTTPS. {} takes the defaults.
                      type: object
                      properties:
                        port:
                          description: "The plain HTTP port to listen on. Default: 80."
                          type: integer
                          minimum: 1
                          maximum: 65535
                        code:
                          description: "The status of the redirect. Default: 308."
                          type: integer
                          enum:
                            - 301
                            - 302
                            - 307
                            - 308
                        toPort:
                          description: The port in the new URL, where clients reach HTTPS on another than the Balancer's.
                          type: integer
                          minimum: 1
                          maximum: 65535
                    hsts:
                      description: Tells browsers to use only HTTPS. {} takes the defaults.
                      type: object
                      properties:
                        maxAge:
                          description: 'How long browsers remember it. 0s makes them forget. Default: "365d".'
                          type: string
                          maxLength: 40
                          pattern: ^([0-9]{1,9}(s|m|h|d)){1,4}$
                        includeSubdomains:
                          description: "Whether it holds for all names below these too. Default: false."
                          type: boolean
                        preload:
                          description: "Whether browsers' built-in lists may take the name. Default: false."
                          type: boolean
                    clientCertificates:
                      description: Has clients prove who they are.
                      type: object
                      required:
                        - secretName
                      properties:
                        secretName:
                          description: A Secret with the authorities to trust in ca.crt.
                          type: string
                          maxLength: 253
                          pattern: ^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$
                        mode:
                          description: 'Optional also lets in clients that show none. One that does not verify is always refused. Default: "Required".'
                          type: string
                          enum:
                            - Required
                            - Optional
                        depth:
                          description: "The most intermediate authorities in a chain. Default: 3."
                          type: integer
                          minimum: 1
                          maximum: 10
                        forwardCertificate:
                          description: "Whether backends get the whole certificate in X-Client-Certificate, as percent-encoded PEM. Default: false."
                          type: boolean
                routes:
                  description: Where requests go, by path. What no route matches goes to pool default.
                  maxItems: 256
                  type: array
                  items:
                    type: object
                    required:
                      - path
                    x-kubernetes-validations:
                      - rule: (has(self.pathType) && self.pathType == 'Regex') || self.path.startsWith('/')
                        message: path must start with "/", unless pathType is Regex
                      - rule: (has(self.pathType) && self.pathType == 'Regex') || !self.path.contains('//')
                        message: 'path must not contain "//": repeated slashes in a request are merged before it is matched'
                      - rule: "(has(self.pool) ? 1 : 0) + (has(self.redirect) ? 1 : 0) + (has(self.respond) ? 1 : 0) + (has(self.static) ? 1 : 0) <= 1"
                        message: set at most one of pool, redirect, respond and static
                      - rule: "!has(self.rewrite) || !(has(self.redirect) || has(self.respond) || has(self.static))"
                        message: rewrite is for routes to a pool; remove it
                      - rule: "!has(self.cache) || !(has(self.redirect) || has(self.respond) || has(self.static))"
                        message: cache is for routes to a pool; remove it
                      - rule: "!has(self.buffering) || !(has(self.redirect) || has(self.respond) || has(self.static))"
                        message: buffering is for routes to a pool; remove it
                      - rule: "!has(self.timeouts) || !(has(self.redirect) || has(self.respond) || has(self.static))"
                        message: timeouts is for routes to a pool; remove it
                      - rule: (!has(self.pathType) || self.pathType == 'Prefix') || !has(self.rewrite) || !has(self.rewrite.prefix)
                        message: rewrite.prefix needs pathType Prefix; use rewrite.path
                      - rule: (!has(self.pathType) || self.pathType == 'Prefix') || !has(self.redirect) || !has(self.redirect.keepPath) || !self.redirect.keepPath
                        message: redirect.keepPath needs pathType Prefix; on a Regex route, put $1 into redirect.url
                    properties:
                      path:
                        description: What the decoded path of a request must match.
                        type: string
                        minLength: 1
                        maxLength: 1024
                        pattern: ^[^\x00-\x1f\x7f]*$
                      pathType:
                        description: 'Prefix matches whole segments. Exact routes are tried first, then Regex routes in order, then the longest Prefix. Default: "Prefix".'
                        type: string
                        enum:
                          - Prefix
                          - Exact
                          - Regex
                      pool:
                        description: The pool that gets the requests. Pool default unless set.
                        type: string
                        maxLength: 63
                        pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                      redirect:
                        description: Answers with a redirect.
                        type: object
                        required:
                          - url
                        properties:
                          url:
                            description: "Where to: a URL or a path. On a Regex route, $1 to $9 stand for its groups."
                            type: string
                            minLength: 1
                            maxLength: 2048
                            pattern: ^(https?:\/\/[A-Za-z0-9._:\x5b\x5d-]+)?(\/([!#%-;=?-\x5b\x5d-~]|\$[1-9])*)?$
                          code:
                            description: "The status. Default: 302."
                            type: integer
                            enum:
                              - 301
                              - 302
                              - 303
                              - 307
                              - 308
                          keepPath:
                            description: "Appends what follows a Prefix route's path. Default: false."
                            type: boolean
                          keepQuery:
                            description: "Appends the request's query. Default: true."
                            type: boolean
                      respond:
                        description: Answers with a fixed response.
                        type: object
                        properties:
                          status:
                            description: "The status. Default: 200."
                            type: integer
                            minimum: 200
                            maximum: 599
                          body:
                            description: The body, sent as UTF-8. An error status without one gets its error page.
                            type: string
                            maxLength: 16384
                            pattern: ^[^\x00-\x08\x0b\x0c\x0e-\x1f\x7f]*$
                          contentType:
                            description: 'The type of the body. Default: "text/plain".'
                            type: string
                            maxLength: 128
                            pattern: ^[a-z]+\/[A-Za-z0-9][\w.+-]*$
                      static:
                        description: Answers with files. A Prefix route's path is not part of their names.
                        type: object
                        x-kubernetes-validations:
                          - rule: "(has(self.configMapName) ? 1 : 0) + (has(self.folder) ? 1 : 0) == 1"
                            message: set exactly one of configMapName and folder
                        properties:
                          configMapName:
                            description: A ConfigMap whose keys are the files.
                            type: string
                            maxLength: 253
                            pattern: ^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$
                          folder:
                            description: A folder at or below one of the operator's --static-roots.
                            type: string
                            maxLength: 1024
                            pattern: ^(\/\.?[\w@+-][\w.@+-]*)+$
                          index:
                            description: 'The file that stands for a folder. Default: "index.html".'
                            type: string
                            maxLength: 253
                            pattern: ^\w[\w.-]*$
                          fallback:
                            description: The file that answers for all that do not exist, as a single-page application needs.
                            type: string
                            maxLength: 253
                            pattern: ^\w[\w.-]*$
                      rewrite:
                        description: Changes the path that the pool gets. The query stays.
                        type: object
                        x-kubernetes-validations:
                          - rule: "(has(self.prefix) ? 1 : 0) + (has(self.path) ? 1 : 0) == 1"
                            message: set exactly one of prefix and path
                        properties:
                          prefix:
                            description: Replaces the path of a Prefix route and keeps what follows. "/" strips it.
                            type: string
                            maxLength: 1024
                            pattern: ^\/([\w.~!&'()*+,;=:@/-]|\$[1-9])*$
                          path:
                            description: Replaces the whole path. On a Regex route, $1 to $9 stand for its groups.
                            type: string
                            maxLength: 1024
                            pattern: ^\/([\w.~!&'()*+,;=:@/-]|\$[1-9])*$
                      without:
                        description: The settings that this route does not take from the Balancer.
                        maxItems: 32
                        type: array
                        items:
                          type: string
                          enum:
                            - access
                            - connectionLimit
                            - rateLimit
                            - auth
                            - hotlink
                            - maxBodySize
                            - headers
                            - cors
                            - expires
                            - compression
                            - errorPages
                            - cache
                            - buffering
                      access:
                        description: Who gets in, by address. A route's list holds on top of the Balancer's.
                        type: object
                        x-kubernetes-validations:
                          - rule: has(self.allow) || has(self.deny)
                            message: set allow, deny or both
                        properties:
                          allow:
                            description: The only addresses and ranges that get in. Everyone unless set.
                            minItems: 1
                            maxItems: 4096
                            type: array
                            items:
                              type: string
                              maxLength: 49
                              pattern: ^[0-9a-fA-F:.]+(\/[0-9]{1,3})?$
                          deny:
                            description: Addresses and ranges that never get in, even if allow has them.
                            minItems: 1
                            maxItems: 4096
                            type: array
                            items:
                              type: string
                              maxLength: 49
                              pattern: ^[0-9a-fA-F:.]+(\/[0-9]{1,3})?$
                      connectionLimit:
                        description: Limits each client's connections. A route's limit holds on top of the Balancer's.
                        type: object
                        required:
                          - connections
                        properties:
                          connections:
                            description: The most that one client address may have open on each replica. HTTP counts requests in progress.
                            type: integer
                            minimum: 1
                            maximum: 65535
                      rateLimit:
                        description: Answers 429 to a client that asks too often. A route's limit holds on top of the Balancer's.
                        type: object
                        required:
                          - requests
                        properties:
                          requests:
                            description: How many requests a client may make in each period, on each replica.
                            type: integer
                            minimum: 1
                            maximum: 1000000
                          per:
                            description: 'The period. Default: "Second".'
                            type: string
                            enum:
                              - Second
                              - Minute
                          burst:
                            description: How many may come at once after a pause. As many as requests unless set.
                            type: integer
                            minimum: 1
                            maximum: 1000000
                          key:
                            description: "What tells clients apart: their address unless set. Requests that lack the key count as one client."
                            minItems: 1
                            maxItems: 4
                            type: array
                            items:
                              type: object
                              required:
                                - type
                              x-kubernetes-validations:
                                - rule: has(self.name) == (self.type in ['Header', 'Cookie', 'QueryParameter'])
                                  message: set name for type Header, Cookie or QueryParameter, and for no other type
                                - rule: self.type != 'Header' || !has(self.name) || self.name.matches('^[A-Za-z0-9-]+$')
                                  message: 'the name of a header may have only letters, digits and "-": nginx drops other request headers'
                              properties:
                                type:
                                  description: Which part of the request. URI is the path with the query.
                                  type: string
                                  enum:
                                    - URI
                                    - Path
                                    - Host
                                    - ClientAddress
                                    - Header
                                    - Cookie
                                    - QueryParameter
                                name:
                                  description: The name of the header, cookie or query parameter.
                                  type: string
                                  maxLength: 128
                                  pattern: ^[A-Za-z0-9_.-]+$
                      auth:
                        description: Who gets in, by identity. A route's basic or external replaces the Balancer's of the same kind.
                        type: object
                        x-kubernetes-validations:
                          - rule: has(self.basic) || has(self.external)
                            message: set basic, external or both
                        properties:
                          basic:
                            description: Asks for a name and a password.
                            type: object
                            required:
                              - secretName
                            properties:
                              secretName:
                                description: A Secret with an htpasswd file in the key auth.
                                type: string
                                maxLength: 253
                                pattern: ^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$
                              realm:
                                description: 'The name that browsers keep the password under. Default: "Restricted".'
                                type: string
                                maxLength: 128
                                pattern: ^[ !#-\x5b\x5d-~]+$
                          external:
                            description: Asks a service.
                            type: object
                            required:
                              - pool
                            properties:
                              pool:
                                description: "The pool that judges each request: 2xx admits, 401 and 403 refuse, all else is a 500."
                                type: string
                                maxLength: 63
                                pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                              path:
                                description: "What to GET there, with the request's headers and without its body. Default: \"/\"."
                                type: string
                                maxLength: 1024
                                pattern: ^\/[\w.~!&'()*+,;=:@/-]*(\?[\w.~!&'()*+,;=:@/%-]+)?$
                              responseHeaders:
                                description: "Headers of its answer that the backend gets. A client's own are removed on every route. Default: []."
                                maxItems: 16
                                type: array
                                items:
                                  type: string
                                  maxLength: 128
                                  pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                              signIn:
                                description: Where to send those who get 401.
                                type: object
                                required:
                                  - url
                                properties:
                                  url:
                                    description: The sign-in page.
                                    type: string
                                    minLength: 1
                                    maxLength: 2048
                                    pattern: ^(https?:\/\/[A-Za-z0-9._:\x5b\x5d-]+)?(\/([!#%-;=?-\x5b\x5d-~]|\$[1-9])*)?$
                                  returnParameter:
                                    description: A query parameter, such as "rd", that tells the page which URL was asked for.
                                    type: string
                                    maxLength: 128
                                    pattern: ^[A-Za-z0-9_.-]+$
                      hotlink:
                        description: Answers 403 when another site's page is the Referer. {} allows only this site.
                        type: object
                        properties:
                          referrers:
                            description: "The hosts whose pages may link here, beside the host that is asked for. Default: []."
                            maxItems: 256
                            type: array
                            items:
                              type: string
                              maxLength: 254
                              pattern: ^(\*\.)?[^\x00-,/:-@[-^`{-\x7f]+$
                          allowMissing:
                            description: "Whether a request that names no web page as its Referer gets in. Default: true."
                            type: boolean
                      maxBodySize:
                        description: "The largest request body: 1Mi unless set, and any size for gRPC. 0 is no limit."
                        minimum: 0
                        x-kubernetes-int-or-string: true
                        pattern: ^[0-9]{1,12}(Ki|Mi|Gi|k|M|G)?$
                        maxLength: 14
                      headers:
                        description: Sets and removes headers. A route's changes are made after the Balancer's.
                        type: object
                        properties:
                          request:
                            description: Changes to what the backend gets.
                            type: object
                            properties:
                              set:
                                description: "Headers to add, in place of any of the same name. Default: []."
                                maxItems: 64
                                type: array
                                items:
                                  type: object
                                  required:
                                    - name
                                    - value
                                  properties:
                                    name:
                                      description: The name of the header.
                                      type: string
                                      maxLength: 128
                                      pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                                    value:
                                      description: Its value, as literal text.
                                      type: string
                                      minLength: 1
                                      maxLength: 3500
                                      pattern: ^[^\x00-\x1f\x7f]*$
                              remove:
                                description: "Headers to take away. Default: []."
                                maxItems: 64
                                type: array
                                items:
                                  type: string
                                  maxLength: 128
                                  pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                          response:
                            description: Changes to what the client gets, whatever the status.
                            type: object
                            properties:
                              set:
                                description: "Headers to add, in place of any of the same name. Default: []."
                                maxItems: 64
                                type: array
                                items:
                                  type: object
                                  required:
                                    - name
                                    - value
                                  properties:
                                    name:
                                      description: The name of the header.
                                      type: string
                                      maxLength: 128
                                      pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                                    value:
                                      description: Its value, as literal text.
                                      type: string
                                      minLength: 1
                                      maxLength: 3500
                                      pattern: ^[^\x00-\x1f\x7f]*$
                              remove:
                                description: "Headers to take away. Default: []."
                                maxItems: 64
                                type: array
                                items:
                                  type: string
                                  maxLength: 128
                                  pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                      cors:
                        description: Answers preflights and writes the Access-Control headers, in place of the backend's.
                        type: object
                        required:
                          - allowOrigins
                        properties:
                          allowOrigins:
                            description: The sites whose scripts may read responses.
                            minItems: 1
                            maxItems: 128
                            type: array
                            items:
                              type: string
                              maxLength: 270
                              pattern: ^(\*|[a-z][a-z0-9+.-]*:\/\/((\*\.)?[a-z0-9_]([a-z0-9_.-]*[a-z0-9])?|\[[0-9a-f:]+\])(:[0-9]{1,5})?)$
                          allowMethods:
                            description: 'The methods that they may use. Default: ["GET","HEAD","POST","PUT","PATCH","DELETE"].'
                            minItems: 1
                            maxItems: 32
                            type: array
                            items:
                              type: string
                              maxLength: 32
                              pattern: ^[A-Z][A-Z-]*$
                          allowHeaders:
                            description: The request headers that they may send. Any unless set.
                            maxItems: 64
                            type: array
                            items:
                              type: string
                              maxLength: 128
                              pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                          exposeHeaders:
                            description: "Further response headers that they may read. Default: []."
                            maxItems: 64
                            type: array
                            items:
                              type: string
                              maxLength: 128
                              pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                          allowCredentials:
                            description: "Whether they may send cookies and passwords. Default: false."
                            type: boolean
                          maxAge:
                            description: 'How long a browser may remember a preflight. Default: "10m".'
                            type: string
                            maxLength: 40
                            pattern: ^([0-9]{1,9}(s|m|h|d)){1,4}$
                      expires:
                        description: How long browsers may keep a successful response, whatever the backend says. 0s makes them ask each time.
                        type: string
                        maxLength: 40
                        pattern: ^([0-9]{1,9}(s|m|h|d)){1,4}$
                      compression:
                        description: Compresses responses with gzip. {} takes the defaults.
                        type: object
                        properties:
                          gzip:
                            description: "Whether responses are compressed as they are sent. Default: true."
                            type: boolean
                          types:
                            description: 'The types to compress beside text/html. Default: ["application/javascript","application/json","application/wasm","application/xml","image/svg+xml","text/css","text/javascript","text/plain","text/xml"].'
                            maxItems: 64
                            type: array
                            items:
                              type: string
                              maxLength: 46
                              pattern: ^(\*|[a-z]+\/[a-z0-9][a-z0-9.+-]*)$
                          level:
                            description: "From 1, the fastest, to 9, the smallest. Default: 4."
                            type: integer
                            minimum: 1
                            maximum: 9
                          minLength:
                            description: 'Responses known to be shorter stay as they are. Default: "1Ki".'
                            minimum: 0
                            x-kubernetes-int-or-string: true
                            pattern: ^[0-9]{1,12}(Ki|Mi|Gi|k|M|G)?$
                            maxLength: 14
                          proxied:
                            description: 'Which responses are compressed when the request has a Via header. [] for none. Default: ["Any"].'
                            maxItems: 8
                            type: array
                            items:
                              type: string
                              enum:
                                - Any
                                - Expired
                                - NoCache
                                - NoStore
                                - Private
                                - NoLastModified
                                - NoETag
                                - Auth
                          precompressed:
                            description: "Whether a static route sends FILE.gz in place of FILE. Default: true."
                            type: boolean
                          gunzip:
                            description: "Whether a backend's gzip is unpacked for clients that do not take it. Default: false."
                            type: boolean
                      errorPages:
                        description: Own pages for error statuses. A route's page replaces the Balancer's for the same status.
                        type: object
                        properties:
                          pages:
                            description: "The pages. Default: []."
                            maxItems: 32
                            type: array
                            items:
                              type: object
                              required:
                                - codes
                              x-kubernetes-validations:
                                - rule: "(has(self.body) ? 1 : 0) + (has(self.configMap) ? 1 : 0) == 1"
                                  message: set exactly one of body and configMap
                              properties:
                                codes:
                                  description: The statuses that get this page. The status itself is kept.
                                  minItems: 1
                                  maxItems: 64
                                  type: array
                                  items:
                                    type: integer
                                    minimum: 400
                                    maximum: 599
                                body:
                                  description: The page.
                                  type: string
                                  minLength: 1
                                  maxLength: 16384
                                  pattern: ^[^\x00-\x08\x0b\x0c\x0e-\x1f\x7f]*$
                                configMap:
                                  description: Where the page is.
                                  type: object
                                  required:
                                    - name
                                    - key
                                  properties:
                                    name:
                                      description: The name of the ConfigMap.
                                      type: string
                                      maxLength: 253
                                      pattern: ^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$
                                    key:
                                      description: The key. While it is missing, nginx's own page stands in.
                                      type: string
                                      maxLength: 253
                                      pattern: ^\w[\w.-]*$
                                contentType:
                                  description: 'The type of the page. Default: "text/html".'
                                  type: string
                                  maxLength: 128
                                  pattern: ^[a-z]+\/[A-Za-z0-9][\w.+-]*$
                          interceptBackends:
                            description: Whether a backend's own responses with these statuses are replaced too. They are unless set.
                            type: boolean
                      cache:
                        description: Stores responses, apart from every other Balancer, and reports X-Cache-Status.
                        type: object
                        properties:
                          enabled:
                            description: "Whether to cache. false exempts a route from the Balancer's cache. Default: true."
                            type: boolean
                          valid:
                            description: Lifetimes for responses that state none in Cache-Control or Expires. Others of those are not stored.
                            maxItems: 16
                            type: array
                            items:
                              type: object
                              required:
                                - for
                              properties:
                                codes:
                                  description: "The statuses. Default: [200,301,302]."
                                  minItems: 1
                                  maxItems: 32
                                  type: array
                                  items:
                                    type: integer
                                    minimum: 200
                                    maximum: 599
                                for:
                                  description: How long they stay fresh.
                                  type: string
                                  maxLength: 40
                                  pattern: ^([0-9]{1,9}(s|m|h|d)){1,4}$
                          ignoreCacheControl:
                            description: 'Whether valid overrides Cache-Control and Expires, even "private" and "no-store". Default: false.'
                            type: boolean
                          key:
                            description: What tells responses apart beside scheme, host and path. The whole query does too, unless Path or QueryParameter is listed without URI.
                            maxItems: 8
                            type: array
                            items:
                              type: object
                              required:
                                - type
                              x-kubernetes-validations:
                                - rule: has(self.name) == (self.type in ['Header', 'Cookie', 'QueryParameter'])
                                  message: set name for type Header, Cookie or QueryParameter, and for no other type
                                - rule: self.type != 'Header' || !has(self.name) || self.name.matches('^[A-Za-z0-9-]+$')
                                  message: 'the name of a header may have only letters, digits and "-": nginx drops other request headers'
                              properties:
                                type:
                                  description: Which part of the request. URI is the path with the query.
                                  type: string
                                  enum:
                                    - URI
                                    - Path
                                    - Host
                                    - ClientAddress
                                    - Header
                                    - Cookie
                                    - QueryParameter
                                name:
                                  description: The name of the header, cookie or query parameter.
                                  type: string
                                  maxLength: 128
                                  pattern: ^[A-Za-z0-9_.-]+$
                          methods:
                            description: GET and HEAD are always cached. With POST, the body is part of the key.
                            maxItems: 3
                            type: array
                            items:
                              type: string
                              enum:
                                - GET
                                - HEAD
                                - POST
                          minUses:
                            description: "The requests for a key after which its response is stored. Default: 1."
                            type: integer
                            minimum: 1
                            maximum: 1000
                          bypass:
                            description: A request in which any of these is neither empty nor "0" is not answered from the cache.
                            maxItems: 16
                            type: array
                            items:
                              type: object
                              required:
                                - type
                              x-kubernetes-validations:
                                - rule: has(self.name) == (self.type in ['Header', 'Cookie', 'QueryParameter'])
                                  message: set name for type Header, Cookie or QueryParameter, and for no other type
                                - rule: self.type != 'Header' || !has(self.name) || self.name.matches('^[A-Za-z0-9-]+$')
                                  message: 'the name of a header may have only letters, digits and "-": nginx drops other request headers'
                              properties:
                                type:
                                  description: Which part of the request. URI is the path with the query.
                                  type: string
                                  enum:
                                    - URI
                                    - Path
                                    - Host
                                    - ClientAddress
                                    - Header
                                    - Cookie
                                    - QueryParameter
                                name:
                                  description: The name of the header, cookie or query parameter.
                                  type: string
                                  maxLength: 128
                                  pattern: ^[A-Za-z0-9_.-]+$
                          noStore:
                            description: The response to a request in which any of these is neither empty nor "0" is not stored.
                            maxItems: 16
                            type: array
                            items:
                              type: object
                              required:
                                - type
                              x-kubernetes-validations:
                                - rule: has(self.name) == (self.type in ['Header', 'Cookie', 'QueryParameter'])
                                  message: set name for type Header, Cookie or QueryParameter, and for no other type
                                - rule: self.type != 'Header' || !has(self.name) || self.name.matches('^[A-Za-z0-9-]+$')
                                  message: 'the name of a header may have only letters, digits and "-": nginx drops other request headers'
                              properties:
                                type:
                                  description: Which part of the request. URI is the path with the query.
                                  type: string
                                  enum:
                                    - URI
                                    - Path
                                    - Host
                                    - ClientAddress
                                    - Header
                                    - Cookie
                                    - QueryParameter
                                name:
                                  description: The name of the header, cookie or query parameter.
                                  type: string
                                  maxLength: 128
                                  pattern: ^[A-Za-z0-9_.-]+$
                          shareAuthorized:
                            description: "Whether requests with Authorization, a client certificate or external auth use the cache too. Default: false."
                            type: boolean
                          stripSetCookie:
                            description: "Whether Set-Cookie is removed from responses, so that they can be stored. Default: false."
                            type: boolean
                          size:
                            description: The most disk space for the Balancer's one cache. 256Mi unless set, within the operator's limit.
                            minimum: 0
                            x-kubernetes-int-or-string: true
                            pattern: ^[0-9]{1,12}(Ki|Mi|Gi|k|M|G)?$
                            maxLength: 14
                          inactive:
                            description: How long the Balancer's one cache keeps what nobody asks for. 1h or the longest of valid, unless set.
                            type: string
                            maxLength: 40
                            pattern: ^([0-9]{1,9}(s|m|h|d)){1,4}$
                          staleOnError:
                            description: "Whether an expired response is served when the pool fails or answers 500, 502, 503 or 504. Default: false."
                            type: boolean
                          staleWhileUpdating:
                            description: "Whether an expired response is served at once while a fresh one is fetched. With slice, the request that fetches it waits. Default: false."
                            type: boolean
                          lock:
                            description: "Whether simultaneous misses of one key wait for a single request. Default: false."
                            type: boolean
                          lockTimeout:
                            description: 'How long they wait before they ask the pool themselves. Default: "5s".'
                            type: string
                            maxLength: 32
                            pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                          slice:
                            description: Fetches and stores large files in byte ranges of this size. The backend must support Range.
                            minimum: 0
                            x-kubernetes-int-or-string: true
                            pattern: ^[0-9]{1,12}(Ki|Mi|Gi|k|M|G)?$
                            maxLength: 14
                          purge:
                            description: Lets the method PURGE remove one URL, or all below a path that ends in "*".
                            type: object
                            required:
                              - allow
                            properties:
                              allow:
                                description: The clients that may purge.
                                minItems: 1
                                maxItems: 256
                                type: array
                                items:
                                  type: string
                                  maxLength: 49
                                  pattern: ^[0-9a-fA-F:.]+(\/[0-9]{1,3})?$
                      buffering:
                        description: How nginx holds requests and responses.
                        type: object
                        properties:
                          enabled:
                            description: "Whether responses are read ahead of the client. Turn it off for event streams and long polls. Default: true."
                            type: boolean
                          requests:
                            description: "Whether a body is read whole before a member is chosen. If not, a begun request is never retried. Default: true."
                            type: boolean
                          headerSize:
                            description: The room for the headers of a response. 4Ki unless set.
                            minimum: 0
                            x-kubernetes-int-or-string: true
                            pattern: ^[0-9]{1,12}(Ki|Mi|Gi|k|M|G)?$
                            maxLength: 14
                          buffers:
                            description: The memory for the body of one response.
                            type: object
                            properties:
                              count:
                                description: "How many. Default: 8."
                                type: integer
                                minimum: 2
                                maximum: 256
                              size:
                                description: 'How large each is. Default: "4Ki".'
                                minimum: 0
                                x-kubernetes-int-or-string: true
                                pattern: ^[0-9]{1,12}(Ki|Mi|Gi|k|M|G)?$
                                maxLength: 14
                          maxTempFileSize:
                            description: The most of one response that is kept on disk once the buffers are full. 1Gi unless set; 0 for none.
                            minimum: 0
                            x-kubernetes-int-or-string: true
                            pattern: ^[0-9]{1,12}(Ki|Mi|Gi|k|M|G)?$
                            maxLength: 14
                      timeouts:
                        description: Each one given replaces the pool's, for this route.
                        type: object
                        properties:
                          connect:
                            description: How long connecting to a member may take. 5s unless set.
                            type: string
                            maxLength: 32
                            pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                          read:
                            description: How long a member may stay silent, also on a WebSocket. Unless set, 1h for HTTP and gRPC and 1m for the other backend protocols.
                            type: string
                            maxLength: 32
                            pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                          send:
                            description: How long a member may take to accept more of a request. 1m unless set.
                            type: string
                            maxLength: 32
                            pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                pools:
                  description: Settings for single pools. Each one given replaces the Balancer's.
                  maxItems: 64
                  type: array
                  x-kubernetes-list-type: map
                  x-kubernetes-list-map-keys:
                    - name
                  items:
                    type: object
                    required:
                      - name
                    properties:
                      name:
                        description: The name of the pool.
                        type: string
                        maxLength: 63
                        pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                      algorithm:
                        description: How a member is chosen. RoundRobin unless set. Every algorithm honours weights.
                        type: string
                        enum:
                          - RoundRobin
                          - LeastConnections
                          - SourceIP
                          - Hash
                          - Random
                          - RandomTwo
                          - LeastTime
                      hash:
                        description: "The key of algorithm Hash. Hashing is consistent: a change of members moves few keys."
                        type: object
                        required:
                          - key
                        properties:
                          key:
                            description: The parts of the request that are hashed together.
                            minItems: 1
                            maxItems: 8
                            type: array
                            items:
                              type: object
                              required:
                                - type
                              x-kubernetes-validations:
                                - rule: has(self.name) == (self.type in ['Header', 'Cookie', 'QueryParameter'])
                                  message: set name for type Header, Cookie or QueryParameter, and for no other type
                                - rule: self.type != 'Header' || !has(self.name) || self.name.matches('^[A-Za-z0-9-]+$')
                                  message: 'the name of a header may have only letters, digits and "-": nginx drops other request headers'
                              properties:
                                type:
                                  description: Which part of the request. URI is the path with the query.
                                  type: string
                                  enum:
                                    - URI
                                    - Path
                                    - Host
                                    - ClientAddress
                                    - Header
                                    - Cookie
                                    - QueryParameter
                                name:
                                  description: The name of the header, cookie or query parameter.
                                  type: string
                                  maxLength: 128
                                  pattern: ^[A-Za-z0-9_.-]+$
                      sessionAffinity:
                        description: Keeps a session on one member. The algorithm places new sessions.
                        type: object
                        x-kubernetes-validations:
                          - rule: "(has(self.cookie) ? 1 : 0) + (has(self.route) ? 1 : 0) + (has(self.learn) ? 1 : 0) == 1"
                            message: set exactly one of cookie, route and learn
                        properties:
                          cookie:
                            description: Evenkeel sets a cookie that names the member.
                            type: object
                            x-kubernetes-validations:
                              - rule: "!has(self.sameSite) || self.sameSite != 'None' || (has(self.secure) && self.secure)"
                                message: browsers drop a cookie with sameSite None unless it is secure; set secure to true
                            properties:
                              name:
                                description: 'The name of the cookie. Default: "evenkeel".'
                                type: string
                                maxLength: 128
                                pattern: ^[A-Za-z0-9_.-]+$
                              expires:
                                description: How long the cookie lasts after each response. Until the browser closes, unless set.
                                type: string
                                maxLength: 40
                                pattern: ^([0-9]{1,9}(s|m|h|d)){1,4}$
                              domain:
                                description: The Domain attribute. Without it the cookie goes to one host only.
                                type: string
                                maxLength: 254
                                pattern: ^\.?[A-Za-z0-9]([A-Za-z0-9.-]*[A-Za-z0-9])?$
                              path:
                                description: 'The Path attribute. Default: "/".'
                                type: string
                                maxLength: 256
                                pattern: ^\/[A-Za-z0-9_.~%/-]*$
                              httpOnly:
                                description: "Hide the cookie from scripts. Default: true."
                                type: boolean
                              secure:
                                description: "Have browsers send the cookie over HTTPS only. Default: false."
                                type: boolean
                              sameSite:
                                description: The SameSite attribute.
                                type: string
                                enum:
                                  - Strict
                                  - Lax
                                  - None
                          route:
                            description: The application's session id is, or ends in a dot and, the route of a BackendServer.
                            type: object
                            x-kubernetes-validations:
                              - rule: has(self.cookie) || has(self.parameter)
                                message: set cookie, parameter or both
                            properties:
                              cookie:
                                description: The cookie that carries the route, such as JSESSIONID.
                                type: string
                                maxLength: 128
                                pattern: ^[A-Za-z0-9_.-]+$
                              parameter:
                                description: The query or ;path parameter that carries the route, such as jsessionid. The cookie comes first.
                                type: string
                                maxLength: 128
                                pattern: ^[A-Za-z0-9_.-]+$
                          learn:
                            description: Each replica remembers which member set the application's session cookie.
                            type: object
                            required:
                              - cookie
                            properties:
                              cookie:
                                description: The name of the application's session cookie.
                                type: string
                                maxLength: 128
                                pattern: ^[A-Za-z0-9_.-]+$
                              timeout:
                                description: 'How long an unused session is remembered. Default: "1h".'
                                type: string
                                maxLength: 32
                                pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                              maxSessions:
                                description: "Sessions to make room for. When there is no more room, the least recently used is forgotten. Default: 50000."
                                type: integer
                                minimum: 1000
                                maximum: 1000000
                      healthCheck:
                        description: Probes each endpoint from every replica. A new one gets traffic after its first pass.
                        type: object
                        x-kubernetes-validations:
                          - rule: "(has(self.path) || has(self.headers) || has(self.match) ? 1 : 0) + (has(self.send) || has(self.sendHex) || has(self.expect) ? 1 : 0) + (has(self.grpc) ? 1 : 0) <= 1"
                            message: "use one kind of probe: HTTP (path, headers, match), TCP or UDP (send, sendHex, expect), or grpc"
                          - rule: "(has(self.send) ? 1 : 0) + (has(self.sendHex) ? 1 : 0) <= 1"
                            message: set at most one of send and sendHex
                        properties:
                          interval:
                            description: 'The time between probes of one endpoint. Default: "5s".'
                            type: string
                            maxLength: 32
                            pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                          timeout:
                            description: 'How long one probe may take. Default: "2s".'
                            type: string
                            maxLength: 32
                            pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                          fails:
                            description: "Failures in a row after which a member leaves. Default: 1."
                            type: integer
                            minimum: 1
                            maximum: 100
                          passes:
                            description: "Passes in a row after which it returns. Default: 1."
                            type: integer
                            minimum: 1
                            maximum: 100
                          port:
                            description: The port to probe, if not the member's own.
                            type: integer
                            minimum: 1
                            maximum: 65535
                          tls:
                            description: Whether probes use TLS. As traffic to the pool does, unless set.
                            type: boolean
                          path:
                            description: 'HTTP: the path and query to GET. "/" unless set.'
                            type: string
                            maxLength: 1024
                            pattern: ^\/[!-~]*$
                          headers:
                            description: "HTTP: request headers. Host is the Balancer's first exact hostname unless given here."
                            maxItems: 16
                            type: array
                            items:
                              type: object
                              required:
                                - name
                                - value
                              properties:
                                name:
                                  description: The name of the header.
                                  type: string
                                  maxLength: 128
                                  pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                                value:
                                  description: Its value.
                                  type: string
                                  maxLength: 4096
                                  pattern: ^[ -~]*$
                          match:
                            description: "HTTP: what the response must be like."
                            type: object
                            properties:
                              status:
                                description: "The statuses that pass: 200 to 399 unless set."
                                type: object
                                required:
                                  - codes
                                properties:
                                  codes:
                                    description: Statuses and ranges of them.
                                    minItems: 1
                                    maxItems: 32
                                    type: array
                                    items:
                                      minimum: 100
                                      maximum: 599
                                      x-kubernetes-int-or-string: true
                                      pattern: ^[1-5][0-9]{2}(-[1-5][0-9]{2})?$
                                      maxLength: 7
                                  negate:
                                    description: "Pass only if this does not match. Default: false."
                                    type: boolean
                              headers:
                                description: Rules for response headers. All must hold.
                                maxItems: 16
                                type: array
                                items:
                                  type: object
                                  required:
                                    - name
                                  x-kubernetes-validations:
                                    - rule: "(has(self.value) ? 1 : 0) + (has(self.regex) ? 1 : 0) <= 1"
                                      message: set at most one of value and regex
                                  properties:
                                    name:
                                      description: The header. With neither value nor regex, it only has to be there.
                                      type: string
                                      maxLength: 128
                                      pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                                    value:
                                      description: Its exact value.
                                      type: string
                                      maxLength: 1024
                                      pattern: ^[^\x00-\x1f\x7f]*$
                                    regex:
                                      description: An RE2 expression that must match somewhere in its value.
                                      type: string
                                      minLength: 1
                                      maxLength: 256
                                      pattern: ^[^\x00-\x1f\x7f]*$
                                    negate:
                                      description: "Pass only if this does not match. Default: false."
                                      type: boolean
                              body:
                                description: A rule for the first 64 KiB of the body.
                                type: object
                                x-kubernetes-validations:
                                  - rule: "(has(self.contains) ? 1 : 0) + (has(self.hex) ? 1 : 0) + (has(self.regex) ? 1 : 0) == 1"
                                    message: set exactly one of contains, hex and regex
                                properties:
                                  contains:
                                    description: Text that must occur.
                                    type: string
                                    minLength: 1
                                    maxLength: 1024
                                  hex:
                                    description: Bytes that must occur, in hexadecimal.
                                    type: string
                                    maxLength: 2048
                                    pattern: ^([0-9A-Fa-f]{2})+$
                                  regex:
                                    description: An RE2 expression that must match somewhere.
                                    type: string
                                    minLength: 1
                                    maxLength: 256
                                    pattern: ^[^\x00-\x1f\x7f]*$
                                  negate:
                                    description: "Pass only if this does not match. Default: false."
                                    type: boolean
                          send:
                            description: 'TCP and UDP: text to send. "" sends nothing.'
                            type: string
                            maxLength: 1024
                          sendHex:
                            description: "TCP and UDP: bytes to send, in hexadecimal."
                            type: string
                            maxLength: 2048
                            pattern: ^([0-9A-Fa-f]{2})+$
                          expect:
                            description: "TCP and UDP: a rule for the first 64 KiB of the reply."
                            type: object
                            x-kubernetes-validations:
                              - rule: "(has(self.contains) ? 1 : 0) + (has(self.hex) ? 1 : 0) + (has(self.regex) ? 1 : 0) == 1"
                                message: set exactly one of contains, hex and regex
                            properties:
                              contains:
                                description: Text that must occur.
                                type: string
                                minLength: 1
                                maxLength: 1024
                              hex:
                                description: Bytes that must occur, in hexadecimal.
                                type: string
                                maxLength: 2048
                                pattern: ^([0-9A-Fa-f]{2})+$
                              regex:
                                description: An RE2 expression that must match somewhere.
                                type: string
                                minLength: 1
                                maxLength: 256
                                pattern: ^[^\x00-\x1f\x7f]*$
                              negate:
                                description: "Pass only if this does not match. Default: false."
                                type: boolean
                          grpc:
                            description: Use the gRPC health checking protocol.
                            type: object
                            properties:
                              service:
                                description: 'The service to ask about. The whole server if empty. Default: "".'
                                type: string
                                maxLength: 256
                                pattern: ^[^\x00-\x1f\x7f]*$
                      slowStart:
                        description: The time over which a new or recovered member climbs to its weight.
                        type: string
                        maxLength: 32
                        pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                      keepAlive:
                        description: Reuse of connections to members. On unless turned off.
                        type: object
                        properties:
                          enabled:
                            description: "Whether connections to members are used again. Default: true."
                            type: boolean
                          connections:
                            description: "The most idle connections that each nginx worker keeps. Default: 128."
                            type: integer
                            minimum: 1
                            maximum: 10000
                          requests:
                            description: "Requests after which a connection is closed. Default: 10000."
                            type: integer
                            minimum: 1
                            maximum: 100000000
                          timeout:
                            description: "How long a connection may idle. Keep it below the backend's own limit, which is often 5s. Default: \"4s\"."
                            type: string
                            maxLength: 32
                            pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                      backendProtocol:
                        description: What members speak. HTTP unless set.
                        type: string
                        enum:
                          - HTTP
                          - HTTPS
                          - GRPC
                          - GRPCS
                          - FastCGI
                          - UWSGI
                          - SCGI
                          - Memcached
                      fastCGI:
                        description: For backendProtocol FastCGI.
                        type: object
                        properties:
                          root:
                            description: 'The folder of the scripts, on the backend. Default: "/var/www/html".'
                            type: string
                            maxLength: 512
                            pattern: ^(\/[A-Za-z0-9_@+-][A-Za-z0-9_.@+-]*)+$
                          script:
                            description: 'The script that gets every request that names none of scripts. Default: "/index.php".'
                            type: string
                            maxLength: 256
                            pattern: ^(\/[A-Za-z0-9_@+-][A-Za-z0-9_.@+-]*)+$
                          scripts:
                            description: Further scripts that a request may name. "*" stands for one file name without dots, in that folder only.
                            maxItems: 64
                            type: array
                            items:
                              type: string
                              maxLength: 256
                              pattern: ^(\/[A-Za-z0-9_@+-][A-Za-z0-9_.@+-]*)*((\/[A-Za-z0-9_@+-][A-Za-z0-9_.@+-]*)|\/\*\.[A-Za-z0-9]+)$
                          params:
                            description: Parameters beyond or instead of the usual CGI ones.
                            maxItems: 64
                            type: array
                            items:
                              type: object
                              required:
                                - name
                                - value
                              properties:
                                name:
                                  description: The name of the parameter.
                                  type: string
                                  maxLength: 128
                                  pattern: ^[A-Z][A-Z0-9_]*$
                                value:
                                  description: Its value, as literal text.
                                  type: string
                                  maxLength: 1024
                                  pattern: ^[^\x00-\x1f\x7f]*$
                      uwsgi:
                        description: For backendProtocol UWSGI.
                        type: object
                        properties:
                          modifier1:
                            description: "The plugin that takes requests: 0 Python, 5 PSGI, 6 Lua, 7 Rack, 8 JVM, 9 CGI or 14 PHP. Default: 0."
                            type: integer
                            enum:
                              - 0
                              - 5
                              - 6
                              - 7
                              - 8
                              - 9
                              - 14
                          params:
                            description: Parameters beyond or instead of the usual CGI ones.
                            maxItems: 64
                            type: array
                            items:
                              type: object
                              required:
                                - name
                                - value
                              properties:
                                name:
                                  description: The name of the parameter.
                                  type: string
                                  maxLength: 128
                                  pattern: ^[A-Z][A-Z0-9_]*$
                                value:
                                  description: Its value, as literal text.
                                  type: string
                                  maxLength: 1024
                                  pattern: ^[^\x00-\x1f\x7f]*$
                      scgi:
                        description: For backendProtocol SCGI.
                        type: object
                        properties:
                          params:
                            description: Parameters beyond or instead of the usual CGI ones.
                            maxItems: 64
                            type: array
                            items:
                              type: object
                              required:
                                - name
                                - value
                              properties:
                                name:
                                  description: The name of the parameter.
                                  type: string
                                  maxLength: 128
                                  pattern: ^[A-Z][A-Z0-9_]*$
                                value:
                                  description: Its value, as literal text.
                                  type: string
                                  maxLength: 1024
                                  pattern: ^[^\x00-\x1f\x7f]*$
                      memcached:
                        description: For backendProtocol Memcached.
                        type: object
                        properties:
                          keyPrefix:
                            description: 'What stands before the path and query of the request in the key. Default: "".'
                            type: string
                            maxLength: 64
                            pattern: ^[A-Za-z0-9_.:/-]*$
                          contentType:
                            description: 'The Content-Type of a value whose path has no known extension. Default: "text/html".'
                            type: string
                            maxLength: 128
                            pattern: ^[a-z0-9.+-]+\/[a-z0-9.+-]+(; ?charset=[A-Za-z0-9-]+)?$
                          fallbackPool:
                            description: The pool that gets a request on a miss, on a failure of memcached, and for methods beyond GET and HEAD.
                            type: string
                            maxLength: 63
                            pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                      backendTLS:
                        description: TLS towards members, for backendProtocol HTTPS and GRPCS. On a stream, setting it turns TLS on.
                        type: object
                        x-kubernetes-validations:
                          - rule: "!has(self.caSecretName) || !has(self.verify) || self.verify"
                            message: "caSecretName has no effect with verify: false; remove one of them"
                        properties:
                          verify:
                            description: "Whether the member's certificate must be trusted and name serverName. Default: true."
                            type: boolean
                          caSecretName:
                            description: A Secret with the certificates to trust in ca.crt. The system's roots unless set.
                            type: string
                            maxLength: 253
                            pattern: ^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$
                          serverName:
                            description: The name to send as SNI and to verify. Unless set, the Balancer's first exact hostname in alphabetical order, or else the name of the pool's first BackendServer's target.
                            type: string
                            maxLength: 253
                            pattern: ^[A-Za-z0-9_.-]+$
                          clientSecretName:
                            description: A Secret with a client certificate in tls.crt and its key in tls.key.
                            type: string
                            maxLength: 253
                            pattern: ^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$
                      timeouts:
                        description: How long to wait for a member.
                        type: object
                        properties:
                          connect:
                            description: How long connecting to a member may take. 5s unless set.
                            type: string
                            maxLength: 32
                            pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                          read:
                            description: How long a member may stay silent, also on a WebSocket. Unless set, 1h for HTTP and gRPC and 1m for the other backend protocols.
                            type: string
                            maxLength: 32
                            pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                          send:
                            description: How long a member may take to accept more of a request. 1m unless set.
                            type: string
                            maxLength: 32
                            pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                          idle:
                            description: How long a stream may carry nothing in either direction. Unless set, 1h, and 30s for UDP.
                            type: string
                            maxLength: 32
                            pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                      retries:
                        description: When another member is tried.
                        type: object
                        properties:
                          tries:
                            description: "The most members to try, the first included. 1 never retries. Default: 10."
                            type: integer
                            minimum: 1
                            maximum: 100
                          timeout:
                            description: 'The time after which no further member is tried. Default: "30s".'
                            type: string
                            maxLength: 32
                            pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                          conditions:
                            description: The failures after which the next member is tried. Error and Timeout unless set.
                            maxItems: 3
                            type: array
                            items:
                              type: string
                              enum:
                                - Error
                                - Timeout
                                - InvalidResponse
                          codes:
                            description: The response statuses after which the next member is tried. All but 403 and 404 count towards maxFails.
                            maxItems: 7
                            type: array
                            items:
                              type: integer
                              enum:
                                - 403
                                - 404
                                - 429
                                - 500
                                - 502
                                - 503
                                - 504
                          nonIdempotent:
                            description: Whether a POST, PATCH or LOCK that has reached a member may be sent again.
                            type: boolean
                      sourceAddress:
                        description: The address of nginx's machine from which connections to members are made.
                        type: string
                        maxLength: 45
                        pattern: ^[0-9a-fA-F:.]+$
                      queue:
                        description: Lets requests wait, first come first served, while every member is at its maxConnections.
                        type: object
                        properties:
                          size:
                            description: "The most requests that wait on each replica. More get 503. Default: 100."
                            type: integer
                            minimum: 1
                            maximum: 1000
                          timeout:
                            description: 'How long a request may wait before it gets 503. Default: "60s".'
                            type: string
                            maxLength: 32
                            pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                      udp:
                        description: Where a UDP session ends.
                        type: object
                        properties:
                          requests:
                            description: The datagrams of one client after which a member is chosen anew. All of a session's unless set.
                            type: integer
                            minimum: 1
                            maximum: 1000000
                          responses:
                            description: The datagrams that a member sends for each one it gets. The session ends once all have come. Unless set, it ends at timeouts.idle.
                            type: integer
                            minimum: 0
                            maximum: 1000000
                      sendProxyProtocol:
                        description: Starts each connection to a member with a PROXY protocol version 1 header, for the client's address.
                        type: boolean
                      connectionPinning:
                        description: Gives each client connection a backend connection of its own, as NTLM needs. Requests are then passed on unread, so routes and HTTP settings are refused.
                        type: boolean
                algorithm:
                  description: How a member is chosen. RoundRobin unless set. Every algorithm honours weights.
                  type: string
                  enum:
                    - RoundRobin
                    - LeastConnections
                    - SourceIP
                    - Hash
                    - Random
                    - RandomTwo
                    - LeastTime
                hash:
                  description: "The key of algorithm Hash. Hashing is consistent: a change of members moves few keys."
                  type: object
                  required:
                    - key
                  properties:
                    key:
                      description: The parts of the request that are hashed together.
                      minItems: 1
                      maxItems: 8
                      type: array
                      items:
                        type: object
                        required:
                          - type
                        x-kubernetes-validations:
                          - rule: has(self.name) == (self.type in ['Header', 'Cookie', 'QueryParameter'])
                            message: set name for type Header, Cookie or QueryParameter, and for no other type
                          - rule: self.type != 'Header' || !has(self.name) || self.name.matches('^[A-Za-z0-9-]+$')
                            message: 'the name of a header may have only letters, digits and "-": nginx drops other request headers'
                        properties:
                          type:
                            description: Which part of the request. URI is the path with the query.
                            type: string
                            enum:
                              - URI
                              - Path
                              - Host
                              - ClientAddress
                              - Header
                              - Cookie
                              - QueryParameter
                          name:
                            description: The name of the header, cookie or query parameter.
                            type: string
                            maxLength: 128
                            pattern: ^[A-Za-z0-9_.-]+$
                sessionAffinity:
                  description: Keeps a session on one member. The algorithm places new sessions.
                  type: object
                  x-kubernetes-validations:
                    - rule: "(has(self.cookie) ? 1 : 0) + (has(self.route) ? 1 : 0) + (has(self.learn) ? 1 : 0) == 1"
                      message: set exactly one of cookie, route and learn
                  properties:
                    cookie:
                      description: Evenkeel sets a cookie that names the member.
                      type: object
                      x-kubernetes-validations:
                        - rule: "!has(self.sameSite) || self.sameSite != 'None' || (has(self.secure) && self.secure)"
                          message: browsers drop a cookie with sameSite None unless it is secure; set secure to true
                      properties:
                        name:
                          description: 'The name of the cookie. Default: "evenkeel".'
                          type: string
                          maxLength: 128
                          pattern: ^[A-Za-z0-9_.-]+$
                        expires:
                          description: How long the cookie lasts after each response. Until the browser closes, unless set.
                          type: string
                          maxLength: 40
                          pattern: ^([0-9]{1,9}(s|m|h|d)){1,4}$
                        domain:
                          description: The Domain attribute. Without it the cookie goes to one host only.
                          type: string
                          maxLength: 254
                          pattern: ^\.?[A-Za-z0-9]([A-Za-z0-9.-]*[A-Za-z0-9])?$
                        path:
                          description: 'The Path attribute. Default: "/".'
                          type: string
                          maxLength: 256
                          pattern: ^\/[A-Za-z0-9_.~%/-]*$
                        httpOnly:
                          description: "Hide the cookie from scripts. Default: true."
                          type: boolean
                        secure:
                          description: "Have browsers send the cookie over HTTPS only. Default: false."
                          type: boolean
                        sameSite:
                          description: The SameSite attribute.
                          type: string
                          enum:
                            - Strict
                            - Lax
                            - None
                    route:
                      description: The application's session id is, or ends in a dot and, the route of a BackendServer.
                      type: object
                      x-kubernetes-validations:
                        - rule: has(self.cookie) || has(self.parameter)
                          message: set cookie, parameter or both
                      properties:
                        cookie:
                          description: The cookie that carries the route, such as JSESSIONID.
                          type: string
                          maxLength: 128
                          pattern: ^[A-Za-z0-9_.-]+$
                        parameter:
                          description: The query or ;path parameter that carries the route, such as jsessionid. The cookie comes first.
                          type: string
                          maxLength: 128
                          pattern: ^[A-Za-z0-9_.-]+$
                    learn:
                      description: Each replica remembers which member set the application's session cookie.
                      type: object
                      required:
                        - cookie
                      properties:
                        cookie:
                          description: The name of the application's session cookie.
                          type: string
                          maxLength: 128
                          pattern: ^[A-Za-z0-9_.-]+$
                        timeout:
                          description: 'How long an unused session is remembered. Default: "1h".'
                          type: string
                          maxLength: 32
                          pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                        maxSessions:
                          description: "Sessions to make room for. When there is no more room, the least recently used is forgotten. Default: 50000."
                          type: integer
                          minimum: 1000
                          maximum: 1000000
                healthCheck:
                  description: Probes each endpoint from every replica. A new one gets traffic after its first pass.
                  type: object
                  x-kubernetes-validations:
                    - rule: "(has(self.path) || has(self.headers) || has(self.match) ? 1 : 0) + (has(self.send) || has(self.sendHex) || has(self.expect) ? 1 : 0) + (has(self.grpc) ? 1 : 0) <= 1"
                      message: "use one kind of probe: HTTP (path, headers, match), TCP or UDP (send, sendHex, expect), or grpc"
                    - rule: "(has(self.send) ? 1 : 0) + (has(self.sendHex) ? 1 : 0) <= 1"
                      message: set at most one of send and sendHex
                  properties:
                    interval:
                      description: 'The time between probes of one endpoint. Default: "5s".'
                      type: string
                      maxLength: 32
                      pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                    timeout:
                      description: 'How long one probe may take. Default: "2s".'
                      type: string
                      maxLength: 32
                      pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                    fails:
                      description: "Failures in a row after which a member leaves. Default: 1."
                      type: integer
                      minimum: 1
                      maximum: 100
                    passes:
                      description: "Passes in a row after which it returns. Default: 1."
                      type: integer
                      minimum: 1
                      maximum: 100
                    port:
                      description: The port to probe, if not the member's own.
                      type: integer
                      minimum: 1
                      maximum: 65535
                    tls:
                      description: Whether probes use TLS. As traffic to the pool does, unless set.
                      type: boolean
                    path:
                      description: 'HTTP: the path and query to GET. "/" unless set.'
                      type: string
                      maxLength: 1024
                      pattern: ^\/[!-~]*$
                    headers:
                      description: "HTTP: request headers. Host is the Balancer's first exact hostname unless given here."
                      maxItems: 16
                      type: array
                      items:
                        type: object
                        required:
                          - name
                          - value
                        properties:
                          name:
                            description: The name of the header.
                            type: string
                            maxLength: 128
                            pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                          value:
                            description: Its value.
                            type: string
                            maxLength: 4096
                            pattern: ^[ -~]*$
                    match:
                      description: "HTTP: what the response must be like."
                      type: object
                      properties:
                        status:
                          description: "The statuses that pass: 200 to 399 unless set."
                          type: object
                          required:
                            - codes
                          properties:
                            codes:
                              description: Statuses and ranges of them.
                              minItems: 1
                              maxItems: 32
                              type: array
                              items:
                                minimum: 100
                                maximum: 599
                                x-kubernetes-int-or-string: true
                                pattern: ^[1-5][0-9]{2}(-[1-5][0-9]{2})?$
                                maxLength: 7
                            negate:
                              description: "Pass only if this does not match. Default: false."
                              type: boolean
                        headers:
                          description: Rules for response headers. All must hold.
                          maxItems: 16
                          type: array
                          items:
                            type: object
                            required:
                              - name
                            x-kubernetes-validations:
                              - rule: "(has(self.value) ? 1 : 0) + (has(self.regex) ? 1 : 0) <= 1"
                                message: set at most one of value and regex
                            properties:
                              name:
                                description: The header. With neither value nor regex, it only has to be there.
                                type: string
                                maxLength: 128
                                pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                              value:
                                description: Its exact value.
                                type: string
                                maxLength: 1024
                                pattern: ^[^\x00-\x1f\x7f]*$
                              regex:
                                description: An RE2 expression that must match somewhere in its value.
                                type: string
                                minLength: 1
                                maxLength: 256
                                pattern: ^[^\x00-\x1f\x7f]*$
                              negate:
                                description: "Pass only if this does not match. Default: false."
                                type: boolean
                        body:
                          description: A rule for the first 64 KiB of the body.
                          type: object
                          x-kubernetes-validations:
                            - rule: "(has(self.contains) ? 1 : 0) + (has(self.hex) ? 1 : 0) + (has(self.regex) ? 1 : 0) == 1"
                              message: set exactly one of contains, hex and regex
                          properties:
                            contains:
                              description: Text that must occur.
                              type: string
                              minLength: 1
                              maxLength: 1024
                            hex:
                              description: Bytes that must occur, in hexadecimal.
                              type: string
                              maxLength: 2048
                              pattern: ^([0-9A-Fa-f]{2})+$
                            regex:
                              description: An RE2 expression that must match somewhere.
                              type: string
                              minLength: 1
                              maxLength: 256
                              pattern: ^[^\x00-\x1f\x7f]*$
                            negate:
                              description: "Pass only if this does not match. Default: false."
                              type: boolean
                    send:
                      description: 'TCP and UDP: text to send. "" sends nothing.'
                      type: string
                      maxLength: 1024
                    sendHex:
                      description: "TCP and UDP: bytes to send, in hexadecimal."
                      type: string
                      maxLength: 2048
                      pattern: ^([0-9A-Fa-f]{2})+$
                    expect:
                      description: "TCP and UDP: a rule for the first 64 KiB of the reply."
                      type: object
                      x-kubernetes-validations:
                        - rule: "(has(self.contains) ? 1 : 0) + (has(self.hex) ? 1 : 0) + (has(self.regex) ? 1 : 0) == 1"
                          message: set exactly one of contains, hex and regex
                      properties:
                        contains:
                          description: Text that must occur.
                          type: string
                          minLength: 1
                          maxLength: 1024
                        hex:
                          description: Bytes that must occur, in hexadecimal.
                          type: string
                          maxLength: 2048
                          pattern: ^([0-9A-Fa-f]{2})+$
                        regex:
                          description: An RE2 expression that must match somewhere.
                          type: string
                          minLength: 1
                          maxLength: 256
                          pattern: ^[^\x00-\x1f\x7f]*$
                        negate:
                          description: "Pass only if this does not match. Default: false."
                          type: boolean
                    grpc:
                      description: Use the gRPC health checking protocol.
                      type: object
                      properties:
                        service:
                          description: 'The service to ask about. The whole server if empty. Default: "".'
                          type: string
                          maxLength: 256
                          pattern: ^[^\x00-\x1f\x7f]*$
                slowStart:
                  description: The time over which a new or recovered member climbs to its weight.
                  type: string
                  maxLength: 32
                  pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                keepAlive:
                  description: Reuse of connections to members. On unless turned off.
                  type: object
                  properties:
                    enabled:
                      description: "Whether connections to members are used again. Default: true."
                      type: boolean
                    connections:
                      description: "The most idle connections that each nginx worker keeps. Default: 128."
                      type: integer
                      minimum: 1
                      maximum: 10000
                    requests:
                      description: "Requests after which a connection is closed. Default: 10000."
                      type: integer
                      minimum: 1
                      maximum: 100000000
                    timeout:
                      description: "How long a connection may idle. Keep it below the backend's own limit, which is often 5s. Default: \"4s\"."
                      type: string
                      maxLength: 32
                      pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                backendProtocol:
                  description: What members speak. HTTP unless set.
                  type: string
                  enum:
                    - HTTP
                    - HTTPS
                    - GRPC
                    - GRPCS
                    - FastCGI
                    - UWSGI
                    - SCGI
                    - Memcached
                fastCGI:
                  description: For backendProtocol FastCGI.
                  type: object
                  properties:
                    root:
                      description: 'The folder of the scripts, on the backend. Default: "/var/www/html".'
                      type: string
                      maxLength: 512
                      pattern: ^(\/[A-Za-z0-9_@+-][A-Za-z0-9_.@+-]*)+$
                    script:
                      description: 'The script that gets every request that names none of scripts. Default: "/index.php".'
                      type: string
                      maxLength: 256
                      pattern: ^(\/[A-Za-z0-9_@+-][A-Za-z0-9_.@+-]*)+$
                    scripts:
                      description: Further scripts that a request may name. "*" stands for one file name without dots, in that folder only.
                      maxItems: 64
                      type: array
                      items:
                        type: string
                        maxLength: 256
                        pattern: ^(\/[A-Za-z0-9_@+-][A-Za-z0-9_.@+-]*)*((\/[A-Za-z0-9_@+-][A-Za-z0-9_.@+-]*)|\/\*\.[A-Za-z0-9]+)$
                    params:
                      description: Parameters beyond or instead of the usual CGI ones.
                      maxItems: 64
                      type: array
                      items:
                        type: object
                        required:
                          - name
                          - value
                        properties:
                          name:
                            description: The name of the parameter.
                            type: string
                            maxLength: 128
                            pattern: ^[A-Z][A-Z0-9_]*$
                          value:
                            description: Its value, as literal text.
                            type: string
                            maxLength: 1024
                            pattern: ^[^\x00-\x1f\x7f]*$
                uwsgi:
                  description: For backendProtocol UWSGI.
                  type: object
                  properties:
                    modifier1:
                      description: "The plugin that takes requests: 0 Python, 5 PSGI, 6 Lua, 7 Rack, 8 JVM, 9 CGI or 14 PHP. Default: 0."
                      type: integer
                      enum:
                        - 0
                        - 5
                        - 6
                        - 7
                        - 8
                        - 9
                        - 14
                    params:
                      description: Parameters beyond or instead of the usual CGI ones.
                      maxItems: 64
                      type: array
                      items:
                        type: object
                        required:
                          - name
                          - value
                        properties:
                          name:
                            description: The name of the parameter.
                            type: string
                            maxLength: 128
                            pattern: ^[A-Z][A-Z0-9_]*$
                          value:
                            description: Its value, as literal text.
                            type: string
                            maxLength: 1024
                            pattern: ^[^\x00-\x1f\x7f]*$
                scgi:
                  description: For backendProtocol SCGI.
                  type: object
                  properties:
                    params:
                      description: Parameters beyond or instead of the usual CGI ones.
                      maxItems: 64
                      type: array
                      items:
                        type: object
                        required:
                          - name
                          - value
                        properties:
                          name:
                            description: The name of the parameter.
                            type: string
                            maxLength: 128
                            pattern: ^[A-Z][A-Z0-9_]*$
                          value:
                            description: Its value, as literal text.
                            type: string
                            maxLength: 1024
                            pattern: ^[^\x00-\x1f\x7f]*$
                memcached:
                  description: For backendProtocol Memcached.
                  type: object
                  properties:
                    keyPrefix:
                      description: 'What stands before the path and query of the request in the key. Default: "".'
                      type: string
                      maxLength: 64
                      pattern: ^[A-Za-z0-9_.:/-]*$
                    contentType:
                      description: 'The Content-Type of a value whose path has no known extension. Default: "text/html".'
                      type: string
                      maxLength: 128
                      pattern: ^[a-z0-9.+-]+\/[a-z0-9.+-]+(; ?charset=[A-Za-z0-9-]+)?$
                    fallbackPool:
                      description: The pool that gets a request on a miss, on a failure of memcached, and for methods beyond GET and HEAD.
                      type: string
                      maxLength: 63
                      pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                backendTLS:
                  description: TLS towards members, for backendProtocol HTTPS and GRPCS. On a stream, setting it turns TLS on.
                  type: object
                  x-kubernetes-validations:
                    - rule: "!has(self.caSecretName) || !has(self.verify) || self.verify"
                      message: "caSecretName has no effect with verify: false; remove one of them"
                  properties:
                    verify:
                      description: "Whether the member's certificate must be trusted and name serverName. Default: true."
                      type: boolean
                    caSecretName:
                      description: A Secret with the certificates to trust in ca.crt. The system's roots unless set.
                      type: string
                      maxLength: 253
                      pattern: ^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$
                    serverName:
                      description: The name to send as SNI and to verify. Unless set, the Balancer's first exact hostname in alphabetical order, or else the name of the pool's first BackendServer's target.
                      type: string
                      maxLength: 253
                      pattern: ^[A-Za-z0-9_.-]+$
                    clientSecretName:
                      description: A Secret with a client certificate in tls.crt and its key in tls.key.
                      type: string
                      maxLength: 253
                      pattern: ^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$
                timeouts:
                  description: How long to wait for a member.
                  type: object
                  properties:
                    connect:
                      description: How long connecting to a member may take. 5s unless set.
                      type: string
                      maxLength: 32
                      pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                    read:
                      description: How long a member may stay silent, also on a WebSocket. Unless set, 1h for HTTP and gRPC and 1m for the other backend protocols.
                      type: string
                      maxLength: 32
                      pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                    send:
                      description: How long a member may take to accept more of a request. 1m unless set.
                      type: string
                      maxLength: 32
                      pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                    idle:
                      description: How long a stream may carry nothing in either direction. Unless set, 1h, and 30s for UDP.
                      type: string
                      maxLength: 32
                      pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                retries:
                  description: When another member is tried.
                  type: object
                  properties:
                    tries:
                      description: "The most members to try, the first included. 1 never retries. Default: 10."
                      type: integer
                      minimum: 1
                      maximum: 100
                    timeout:
                      description: 'The time after which no further member is tried. Default: "30s".'
                      type: string
                      maxLength: 32
                      pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                    conditions:
                      description: The failures after which the next member is tried. Error and Timeout unless set.
                      maxItems: 3
                      type: array
                      items:
                        type: string
                        enum:
                          - Error
                          - Timeout
                          - InvalidResponse
                    codes:
                      description: The response statuses after which the next member is tried. All but 403 and 404 count towards maxFails.
                      maxItems: 7
                      type: array
                      items:
                        type: integer
                        enum:
                          - 403
                          - 404
                          - 429
                          - 500
                          - 502
                          - 503
                          - 504
                    nonIdempotent:
                      description: Whether a POST, PATCH or LOCK that has reached a member may be sent again.
                      type: boolean
                sourceAddress:
                  description: The address of nginx's machine from which connections to members are made.
                  type: string
                  maxLength: 45
                  pattern: ^[0-9a-fA-F:.]+$
                queue:
                  description: Lets requests wait, first come first served, while every member is at its maxConnections.
                  type: object
                  properties:
                    size:
                      description: "The most requests that wait on each replica. More get 503. Default: 100."
                      type: integer
                      minimum: 1
                      maximum: 1000
                    timeout:
                      description: 'How long a request may wait before it gets 503. Default: "60s".'
                      type: string
                      maxLength: 32
                      pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                udp:
                  description: Where a UDP session ends.
                  type: object
                  properties:
                    requests:
                      description: The datagrams of one client after which a member is chosen anew. All of a session's unless set.
                      type: integer
                      minimum: 1
                      maximum: 1000000
                    responses:
                      description: The datagrams that a member sends for each one it gets. The session ends once all have come. Unless set, it ends at timeouts.idle.
                      type: integer
                      minimum: 0
                      maximum: 1000000
                sendProxyProtocol:
                  description: Starts each connection to a member with a PROXY protocol version 1 header, for the client's address.
                  type: boolean
                connectionPinning:
                  description: Gives each client connection a backend connection of its own, as NTLM needs. Requests are then passed on unread, so routes and HTTP settings are refused.
                  type: boolean
                access:
                  description: Who gets in, by address. A route's list holds on top of the Balancer's.
                  type: object
                  x-kubernetes-validations:
                    - rule: has(self.allow) || has(self.deny)
                      message: set allow, deny or both
                  properties:
                    allow:
                      description: The only addresses and ranges that get in. Everyone unless set.
                      minItems: 1
                      maxItems: 4096
                      type: array
                      items:
                        type: string
                        maxLength: 49
                        pattern: ^[0-9a-fA-F:.]+(\/[0-9]{1,3})?$
                    deny:
                      description: Addresses and ranges that never get in, even if allow has them.
                      minItems: 1
                      maxItems: 4096
                      type: array
                      items:
                        type: string
                        maxLength: 49
                        pattern: ^[0-9a-fA-F:.]+(\/[0-9]{1,3})?$
                connectionLimit:
                  description: Limits each client's connections. A route's limit holds on top of the Balancer's.
                  type: object
                  required:
                    - connections
                  properties:
                    connections:
                      description: The most that one client address may have open on each replica. HTTP counts requests in progress.
                      type: integer
                      minimum: 1
                      maximum: 65535
                rateLimit:
                  description: Answers 429 to a client that asks too often. A route's limit holds on top of the Balancer's.
                  type: object
                  required:
                    - requests
                  properties:
                    requests:
                      description: How many requests a client may make in each period, on each replica.
                      type: integer
                      minimum: 1
                      maximum: 1000000
                    per:
                      description: 'The period. Default: "Second".'
                      type: string
                      enum:
                        - Second
                        - Minute
                    burst:
                      description: How many may come at once after a pause. As many as requests unless set.
                      type: integer
                      minimum: 1
                      maximum: 1000000
                    key:
                      description: "What tells clients apart: their address unless set. Requests that lack the key count as one client."
                      minItems: 1
                      maxItems: 4
                      type: array
                      items:
                        type: object
                        required:
                          - type
                        x-kubernetes-validations:
                          - rule: has(self.name) == (self.type in ['Header', 'Cookie', 'QueryParameter'])
                            message: set name for type Header, Cookie or QueryParameter, and for no other type
                          - rule: self.type != 'Header' || !has(self.name) || self.name.matches('^[A-Za-z0-9-]+$')
                            message: 'the name of a header may have only letters, digits and "-": nginx drops other request headers'
                        properties:
                          type:
                            description: Which part of the request. URI is the path with the query.
                            type: string
                            enum:
                              - URI
                              - Path
                              - Host
                              - ClientAddress
                              - Header
                              - Cookie
                              - QueryParameter
                          name:
                            description: The name of the header, cookie or query parameter.
                            type: string
                            maxLength: 128
                            pattern: ^[A-Za-z0-9_.-]+$
                auth:
                  description: Who gets in, by identity. A route's basic or external replaces the Balancer's of the same kind.
                  type: object
                  x-kubernetes-validations:
                    - rule: has(self.basic) || has(self.external)
                      message: set basic, external or both
                  properties:
                    basic:
                      description: Asks for a name and a password.
                      type: object
                      required:
                        - secretName
                      properties:
                        secretName:
                          description: A Secret with an htpasswd file in the key auth.
                          type: string
                          maxLength: 253
                          pattern: ^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$
                        realm:
                          description: 'The name that browsers keep the password under. Default: "Restricted".'
                          type: string
                          maxLength: 128
                          pattern: ^[ !#-\x5b\x5d-~]+$
                    external:
                      description: Asks a service.
                      type: object
                      required:
                        - pool
                      properties:
                        pool:
                          description: "The pool that judges each request: 2xx admits, 401 and 403 refuse, all else is a 500."
                          type: string
                          maxLength: 63
                          pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                        path:
                          description: "What to GET there, with the request's headers and without its body. Default: \"/\"."
                          type: string
                          maxLength: 1024
                          pattern: ^\/[\w.~!&'()*+,;=:@/-]*(\?[\w.~!&'()*+,;=:@/%-]+)?$
                        responseHeaders:
                          description: "Headers of its answer that the backend gets. A client's own are removed on every route. Default: []."
                          maxItems: 16
                          type: array
                          items:
                            type: string
                            maxLength: 128
                            pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                        signIn:
                          description: Where to send those who get 401.
                          type: object
                          required:
                            - url
                          properties:
                            url:
                              description: The sign-in page.
                              type: string
                              minLength: 1
                              maxLength: 2048
                              pattern: ^(https?:\/\/[A-Za-z0-9._:\x5b\x5d-]+)?(\/([!#%-;=?-\x5b\x5d-~]|\$[1-9])*)?$
                            returnParameter:
                              description: A query parameter, such as "rd", that tells the page which URL was asked for.
                              type: string
                              maxLength: 128
                              pattern: ^[A-Za-z0-9_.-]+$
                hotlink:
                  description: Answers 403 when another site's page is the Referer. {} allows only this site.
                  type: object
                  properties:
                    referrers:
                      description: "The hosts whose pages may link here, beside the host that is asked for. Default: []."
                      maxItems: 256
                      type: array
                      items:
                        type: string
                        maxLength: 254
                        pattern: ^(\*\.)?[^\x00-,/:-@[-^`{-\x7f]+$
                    allowMissing:
                      description: "Whether a request that names no web page as its Referer gets in. Default: true."
                      type: boolean
                maxBodySize:
                  description: "The largest request body: 1Mi unless set, and any size for gRPC. 0 is no limit."
                  minimum: 0
                  x-kubernetes-int-or-string: true
                  pattern: ^[0-9]{1,12}(Ki|Mi|Gi|k|M|G)?$
                  maxLength: 14
                headers:
                  description: Sets and removes headers. A route's changes are made after the Balancer's.
                  type: object
                  properties:
                    request:
                      description: Changes to what the backend gets.
                      type: object
                      properties:
                        set:
                          description: "Headers to add, in place of any of the same name. Default: []."
                          maxItems: 64
                          type: array
                          items:
                            type: object
                            required:
                              - name
                              - value
                            properties:
                              name:
                                description: The name of the header.
                                type: string
                                maxLength: 128
                                pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                              value:
                                description: Its value, as literal text.
                                type: string
                                minLength: 1
                                maxLength: 3500
                                pattern: ^[^\x00-\x1f\x7f]*$
                        remove:
                          description: "Headers to take away. Default: []."
                          maxItems: 64
                          type: array
                          items:
                            type: string
                            maxLength: 128
                            pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                    response:
                      description: Changes to what the client gets, whatever the status.
                      type: object
                      properties:
                        set:
                          description: "Headers to add, in place of any of the same name. Default: []."
                          maxItems: 64
                          type: array
                          items:
                            type: object
                            required:
                              - name
                              - value
                            properties:
                              name:
                                description: The name of the header.
                                type: string
                                maxLength: 128
                                pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                              value:
                                description: Its value, as literal text.
                                type: string
                                minLength: 1
                                maxLength: 3500
                                pattern: ^[^\x00-\x1f\x7f]*$
                        remove:
                          description: "Headers to take away. Default: []."
                          maxItems: 64
                          type: array
                          items:
                            type: string
                            maxLength: 128
                            pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                cors:
                  description: Answers preflights and writes the Access-Control headers, in place of the backend's.
                  type: object
                  required:
                    - allowOrigins
                  properties:
                    allowOrigins:
                      description: The sites whose scripts may read responses.
                      minItems: 1
                      maxItems: 128
                      type: array
                      items:
                        type: string
                        maxLength: 270
                        pattern: ^(\*|[a-z][a-z0-9+.-]*:\/\/((\*\.)?[a-z0-9_]([a-z0-9_.-]*[a-z0-9])?|\[[0-9a-f:]+\])(:[0-9]{1,5})?)$
                    allowMethods:
                      description: 'The methods that they may use. Default: ["GET","HEAD","POST","PUT","PATCH","DELETE"].'
                      minItems: 1
                      maxItems: 32
                      type: array
                      items:
                        type: string
                        maxLength: 32
                        pattern: ^[A-Z][A-Z-]*$
                    allowHeaders:
                      description: The request headers that they may send. Any unless set.
                      maxItems: 64
                      type: array
                      items:
                        type: string
                        maxLength: 128
                        pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                    exposeHeaders:
                      description: "Further response headers that they may read. Default: []."
                      maxItems: 64
                      type: array
                      items:
                        type: string
                        maxLength: 128
                        pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                    allowCredentials:
                      description: "Whether they may send cookies and passwords. Default: false."
                      type: boolean
                    maxAge:
                      description: 'How long a browser may remember a preflight. Default: "10m".'
                      type: string
                      maxLength: 40
                      pattern: ^([0-9]{1,9}(s|m|h|d)){1,4}$
                expires:
                  description: How long browsers may keep a successful response, whatever the backend says. 0s makes them ask each time.
                  type: string
                  maxLength: 40
                  pattern: ^([0-9]{1,9}(s|m|h|d)){1,4}$
                compression:
                  description: Compresses responses with gzip. {} takes the defaults.
                  type: object
                  properties:
                    gzip:
                      description: "Whether responses are compressed as they are sent. Default: true."
                      type: boolean
                    types:
                      description: 'The types to compress beside text/html. Default: ["application/javascript","application/json","application/wasm","application/xml","image/svg+xml","text/css","text/javascript","text/plain","text/xml"].'
                      maxItems: 64
                      type: array
                      items:
                        type: string
                        maxLength: 46
                        pattern: ^(\*|[a-z]+\/[a-z0-9][a-z0-9.+-]*)$
                    level:
                      description: "From 1, the fastest, to 9, the smallest. Default: 4."
                      type: integer
                      minimum: 1
                      maximum: 9
                    minLength:
                      description: 'Responses known to be shorter stay as they are. Default: "1Ki".'
                      minimum: 0
                      x-kubernetes-int-or-string: true
                      pattern: ^[0-9]{1,12}(Ki|Mi|Gi|k|M|G)?$
                      maxLength: 14
                    proxied:
                      description: 'Which responses are compressed when the request has a Via header. [] for none. Default: ["Any"].'
                      maxItems: 8
                      type: array
                      items:
                        type: string
                        enum:
                          - Any
                          - Expired
                          - NoCache
                          - NoStore
                          - Private
                          - NoLastModified
                          - NoETag
                          - Auth
                    precompressed:
                      description: "Whether a static route sends FILE.gz in place of FILE. Default: true."
                      type: boolean
                    gunzip:
                      description: "Whether a backend's gzip is unpacked for clients that do not take it. Default: false."
                      type: boolean
                errorPages:
                  description: Own pages for error statuses. A route's page replaces the Balancer's for the same status.
                  type: object
                  properties:
                    pages:
                      description: "The pages. Default: []."
                      maxItems: 32
                      type: array
                      items:
                        type: object
                        required:
                          - codes
                        x-kubernetes-validations:
                          - rule: "(has(self.body) ? 1 : 0) + (has(self.configMap) ? 1 : 0) == 1"
                            message: set exactly one of body and configMap
                        properties:
                          codes:
                            description: The statuses that get this page. The status itself is kept.
                            minItems: 1
                            maxItems: 64
                            type: array
                            items:
                              type: integer
                              minimum: 400
                              maximum: 599
                          body:
                            description: The page.
                            type: string
                            minLength: 1
                            maxLength: 16384
                            pattern: ^[^\x00-\x08\x0b\x0c\x0e-\x1f\x7f]*$
                          configMap:
                            description: Where the page is.
                            type: object
                            required:
                              - name
                              - key
                            properties:
                              name:
                                description: The name of the ConfigMap.
                                type: string
                                maxLength: 253
                                pattern: ^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$
                              key:
                                description: The key. While it is missing, nginx's own page stands in.
                                type: string
                                maxLength: 253
                                pattern: ^\w[\w.-]*$
                          contentType:
                            description: 'The type of the page. Default: "text/html".'
                            type: string
                            maxLength: 128
                            pattern: ^[a-z]+\/[A-Za-z0-9][\w.+-]*$
                    interceptBackends:
                      description: Whether a backend's own responses with these statuses are replaced too. They are unless set.
                      type: boolean
                cache:
                  description: Stores responses, apart from every other Balancer, and reports X-Cache-Status.
                  type: object
                  properties:
                    enabled:
                      description: "Whether to cache. false exempts a route from the Balancer's cache. Default: true."
                      type: boolean
                    valid:
                      description: Lifetimes for responses that state none in Cache-Control or Expires. Others of those are not stored.
                      maxItems: 16
                      type: array
                      items:
                        type: object
                        required:
                          - for
                        properties:
                          codes:
                            description: "The statuses. Default: [200,301,302]."
                            minItems: 1
                            maxItems: 32
                            type: array
                            items:
                              type: integer
                              minimum: 200
                              maximum: 599
                          for:
                            description: How long they stay fresh.
                            type: string
                            maxLength: 40
                            pattern: ^([0-9]{1,9}(s|m|h|d)){1,4}$
                    ignoreCacheControl:
                      description: 'Whether valid overrides Cache-Control and Expires, even "private" and "no-store". Default: false.'
                      type: boolean
                    key:
                      description: What tells responses apart beside scheme, host and path. The whole query does too, unless Path or QueryParameter is listed without URI.
                      maxItems: 8
                      type: array
                      items:
                        type: object
                        required:
                          - type
                        x-kubernetes-validations:
                          - rule: has(self.name) == (self.type in ['Header', 'Cookie', 'QueryParameter'])
                            message: set name for type Header, Cookie or QueryParameter, and for no other type
                          - rule: self.type != 'Header' || !has(self.name) || self.name.matches('^[A-Za-z0-9-]+$')
                            message: 'the name of a header may have only letters, digits and "-": nginx drops other request headers'
                        properties:
                          type:
                            description: Which part of the request. URI is the path with the query.
                            type: string
                            enum:
                              - URI
                              - Path
                              - Host
                              - ClientAddress
                              - Header
                              - Cookie
                              - QueryParameter
                          name:
                            description: The name of the header, cookie or query parameter.
                            type: string
                            maxLength: 128
                            pattern: ^[A-Za-z0-9_.-]+$
                    methods:
                      description: GET and HEAD are always cached. With POST, the body is part of the key.
                      maxItems: 3
                      type: array
                      items:
                        type: string
                        enum:
                          - GET
                          - HEAD
                          - POST
                    minUses:
                      description: "The requests for a key after which its response is stored. Default: 1."
                      type: integer
                      minimum: 1
                      maximum: 1000
                    bypass:
                      description: A request in which any of these is neither empty nor "0" is not answered from the cache.
                      maxItems: 16
                      type: array
                      items:
                        type: object
                        required:
                          - type
                        x-kubernetes-validations:
                          - rule: has(self.name) == (self.type in ['Header', 'Cookie', 'QueryParameter'])
                            message: set name for type Header, Cookie or QueryParameter, and for no other type
                          - rule: self.type != 'Header' || !has(self.name) || self.name.matches('^[A-Za-z0-9-]+$')
                            message: 'the name of a header may have only letters, digits and "-": nginx drops other request headers'
                        properties:
                          type:
                            description: Which part of the request. URI is the path with the query.
                            type: string
                            enum:
                              - URI
                              - Path
                              - Host
                              - ClientAddress
                              - Header
                              - Cookie
                              - QueryParameter
                          name:
                            description: The name of the header, cookie or query parameter.
                            type: string
                            maxLength: 128
                            pattern: ^[A-Za-z0-9_.-]+$
                    noStore:
                      description: The response to a request in which any of these is neither empty nor "0" is not stored.
                      maxItems: 16
                      type: array
                      items:
                        type: object
                        required:
                          - type
                        x-kubernetes-validations:
                          - rule: has(self.name) == (self.type in ['Header', 'Cookie', 'QueryParameter'])
                            message: set name for type Header, Cookie or QueryParameter, and for no other type
                          - rule: self.type != 'Header' || !has(self.name) || self.name.matches('^[A-Za-z0-9-]+$')
                            message: 'the name of a header may have only letters, digits and "-": nginx drops other request headers'
                        properties:
                          type:
                            description: Which part of the request. URI is the path with the query.
                            type: string
                            enum:
                              - URI
                              - Path
                              - Host
                              - ClientAddress
                              - Header
                              - Cookie
                              - QueryParameter
                          name:
                            description: The name of the header, cookie or query parameter.
                            type: string
                            maxLength: 128
                            pattern: ^[A-Za-z0-9_.-]+$
                    shareAuthorized:
                      description: "Whether requests with Authorization, a client certificate or external auth use the cache too. Default: false."
                      type: boolean
                    stripSetCookie:
                      description: "Whether Set-Cookie is removed from responses, so that they can be stored. Default: false."
                      type: boolean
                    size:
                      description: The most disk space for the Balancer's one cache. 256Mi unless set, within the operator's limit.
                      minimum: 0
                      x-kubernetes-int-or-string: true
                      pattern: ^[0-9]{1,12}(Ki|Mi|Gi|k|M|G)?$
                      maxLength: 14
                    inactive:
                      description: How long the Balancer's one cache keeps what nobody asks for. 1h or the longest of valid, unless set.
                      type: string
                      maxLength: 40
                      pattern: ^([0-9]{1,9}(s|m|h|d)){1,4}$
                    staleOnError:
                      description: "Whether an expired response is served when the pool fails or answers 500, 502, 503 or 504. Default: false."
                      type: boolean
                    staleWhileUpdating:
                      description: "Whether an expired response is served at once while a fresh one is fetched. With slice, the request that fetches it waits. Default: false."
                      type: boolean
                    lock:
                      description: "Whether simultaneous misses of one key wait for a single request. Default: false."
                      type: boolean
                    lockTimeout:
                      description: 'How long they wait before they ask the pool themselves. Default: "5s".'
                      type: string
                      maxLength: 32
                      pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                    slice:
                      description: Fetches and stores large files in byte ranges of this size. The backend must support Range.
                      minimum: 0
                      x-kubernetes-int-or-string: true
                      pattern: ^[0-9]{1,12}(Ki|Mi|Gi|k|M|G)?$
                      maxLength: 14
                    purge:
                      description: Lets the method PURGE remove one URL, or all below a path that ends in "*".
                      type: object
                      required:
                        - allow
                      properties:
                        allow:
                          description: The clients that may purge.
                          minItems: 1
                          maxItems: 256
                          type: array
                          items:
                            type: string
                            maxLength: 49
                            pattern: ^[0-9a-fA-F:.]+(\/[0-9]{1,3})?$
                buffering:
                  description: How nginx holds requests and responses.
                  type: object
                  properties:
                    enabled:
                      description: "Whether responses are read ahead of the client. Turn it off for event streams and long polls. Default: true."
                      type: boolean
                    requests:
                      description: "Whether a body is read whole before a member is chosen. If not, a begun request is never retried. Default: true."
                      type: boolean
                    headerSize:
                      description: The room for the headers of a response. 4Ki unless set.
                      minimum: 0
                      x-kubernetes-int-or-string: true
                      pattern: ^[0-9]{1,12}(Ki|Mi|Gi|k|M|G)?$
                      maxLength: 14
                    buffers:
                      description: The memory for the body of one response.
                      type: object
                      properties:
                        count:
                          description: "How many. Default: 8."
                          type: integer
                          minimum: 2
                          maximum: 256
                        size:
                          description: 'How large each is. Default: "4Ki".'
                          minimum: 0
                          x-kubernetes-int-or-string: true
                          pattern: ^[0-9]{1,12}(Ki|Mi|Gi|k|M|G)?$
                          maxLength: 14
                    maxTempFileSize:
                      description: The most of one response that is kept on disk once the buffers are full. 1Gi unless set; 0 for none.
                      minimum: 0
                      x-kubernetes-int-or-string: true
                      pattern: ^[0-9]{1,12}(Ki|Mi|Gi|k|M|G)?$
                      maxLength: 14
            status:
              description: What the controller observed.
              type: object
              default:
                observedGeneration: -1
              properties:
                observedGeneration:
                  description: The generation of the spec that this status is about.
                  type: integer
                  default: -1
                conditions:
                  description: What the controller observed. Ready=True means that a request sent now is served.
                  type: array
                  x-kubernetes-list-type: map
                  x-kubernetes-list-map-keys:
                    - type
                  items:
                    type: object
                    required:
                      - type
                      - status
                      - reason
                      - message
                      - observedGeneration
                      - lastTransitionTime
                    properties:
                      type:
                        description: Accepted, ResolvedRefs, Programmed, Ready, Stalled or Published.
                        type: string
                      status:
                        description: Whether the condition holds.
                        type: string
                        enum:
                          - "True"
                          - "False"
                          - Unknown
                      reason:
                        description: The cause, as one CamelCase word for programs.
                        type: string
                      message:
                        description: The cause and its fix, for people.
                        type: string
                      observedGeneration:
                        description: The generation of the spec that this condition is about.
                        type: integer
                      lastTransitionTime:
                        description: When `status` last changed.
                        type: string
                        format: date-time
                addresses:
                  description: Where clients reach this Balancer.
                  type: array
                  items:
                    type: object
                    required:
                      - type
                      - value
                    properties:
                      type:
                        description: The kind of address.
                        type: string
                        enum:
                          - IPAddress
                          - Hostname
                      value:
                        description: The address.
                        type: string
                port:
                  description: The port being served, with the default applied.
                  type: integer
                protocol:
                  description: The protocol being served, with the default applied.
                  type: string
                members:
                  description: The members of all pools.
                  type: object
                  required:
                    - ready
                    - total
                  properties:
                    ready:
                      description: How many can take new requests.
                      type: integer
                    total:
                      description: How many there are.
                      type: integer
                certificate:
                  description: The certificate being served.
                  type: object
                  required:
                    - dnsNames
                    - fingerprint
                    - notAfter
                  properties:
                    dnsNames:
                      description: The names that the certificate is valid for.
                      type: array
                      items:
                        type: string
                    fingerprint:
                      description: SHA-256 of the certificate, as colon-separated hexadecimal.
                      type: string
                    notAfter:
                      description: When the certificate expires.
                      type: string
                      format: date-time
