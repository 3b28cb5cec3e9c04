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
                - rule: "has(self.tls) || !((has(self.protocol) ? self.protocol : 'HTTP') in ['HTTPS'])"
                  message: protocol HTTPS needs tls.secretName, the Secret with the certificate
                - rule: "!has(self.tls) || !has(self.tls.redirect) || (has(self.tls.redirect.port) ? self.tls.redirect.port : 80) != (has(self.port) ? self.port : 443)"
                  message: tls.redirect.port is the plain HTTP port and must differ from port
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTPS'] || !(has(self.tls))"
                  message: tls applies only to protocol HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.routes))"
                  message: routes applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.pools) && self.pools.exists(item5, has(item5.sessionAffinity)))"
                  message: pools[].sessionAffinity applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.pools) && self.pools.exists(item5, has(item5.keepAlive)))"
                  message: pools[].keepAlive applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.sessionAffinity))"
                  message: sessionAffinity applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                - rule: "(has(self.protocol) ? self.protocol : 'HTTP') in ['HTTP', 'HTTPS'] || !(has(self.keepAlive))"
                  message: keepAlive applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
              properties:
                className:
                  description: 'Which install serves this Balancer: the one with this --class. Default: "evenkeel".'
                  type: string
                  maxLength: 63
                  pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                protocol:
                  description: 'What clients speak. Default: "HTTP".'
                  type: string
                  enum:
                    - HTTP
                    - HTTPS
                port:
                  description: "The port to listen on: 80 for HTTP and 443 for HTTPS unless set."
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
