# Made by "npm run generate". Do not edit.
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  annotations:
    argocd.argoproj.io/sync-options: Prune=false,Delete=false
    helm.sh/resource-policy: keep
    kustomize.toolkit.fluxcd.io/prune: disabled
  name: backendservers.evenkeel.dev
spec:
  group: evenkeel.dev
  names:
    categories:
      - evenkeel
    kind: BackendServer
    listKind: BackendServerList
    plural: backendservers
    shortNames:
      - bes
    singular: backendserver
  scope: Namespaced
  versions:
    - additionalPrinterColumns:
        - jsonPath: .spec.balancerRef.name
          name: Balancer
          type: string
        - jsonPath: .spec.pool
          name: Pool
          type: string
        - jsonPath: .spec.address
          name: Address
          type: string
        - jsonPath: .spec.service.name
          name: Service
          type: string
        - jsonPath: .spec.weight
          name: Weight
          priority: 1
          type: integer
        - jsonPath: .status.endpoints.ready
          name: Up
          type: integer
        - jsonPath: .status.endpoints.total
          name: Endpoints
          type: integer
        - jsonPath: .status.conditions[?(@.type=="Ready")].status
          name: Ready
          type: string
        - jsonPath: .status.conditions[?(@.type=="Ready")].reason
          name: Reason
          type: string
        - jsonPath: .metadata.creationTimestamp
          name: Age
          type: date
        - jsonPath: .status.conditions[?(@.type=="Ready")].message
          name: Message
          priority: 1
          type: string
      name: v1
      schema:
        openAPIV3Schema:
          description: 'One backend of a Balancer: an address, a DNS name or a Service.'
          properties:
            spec:
              description: What is wanted.
              properties:
                address:
                  description: An IPv4 address, [IPv6] address or DNS name, with an optional port, or unix:/path. Names are resolved again by their TTL.
                  maxLength: 260
                  pattern: ^(unix:\/[\w./@+-]+|(\[[0-9a-fA-F:.]+\]|[^\x00-,/:-@[-^`{-\x7f]+)(:[0-9]{1,5})?)$
                  type: string
                availability:
                  description: 'Backup gets traffic only while no Available member works. Draining keeps its sessions and gets no new ones. Unavailable gets nothing. Default: "Available".'
                  enum:
                    - Available
                    - Backup
                    - Draining
                    - Unavailable
                  type: string
                balancerRef:
                  description: The Balancer that sends traffic here.
                  properties:
                    name:
                      description: The name of a Balancer in the same namespace.
                      maxLength: 253
                      pattern: ^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$
                      type: string
                  required:
                    - name
                  type: object
                failTimeout:
                  description: 'The time over which failures count, and for which an endpoint is left out. Default: "10s".'
                  maxLength: 40
                  pattern: ^([0-9]{1,9}(s|m|h|d)){1,4}$
                  type: string
                maxConnections:
                  description: 'The most requests or connections that one replica has open to each endpoint. 0 is no limit. Default: 0.'
                  maximum: 1000000
                  minimum: 0
                  type: integer
                maxFails:
                  description: 'Failed attempts within failTimeout after which an endpoint is left out for failTimeout. 0 turns this off. Default: 1.'
                  maximum: 1000
                  minimum: 0
                  type: integer
                pool:
                  description: 'The pool to join. A pool exists once something names it. Default: "default".'
                  maxLength: 63
                  pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                  type: string
                route:
                  description: The id by which route affinity finds this BackendServer.
                  maxLength: 32
                  pattern: ^[A-Za-z0-9_-]+$
                  type: string
                service:
                  description: A Service whose ready endpoints, or whose ExternalName, get the traffic.
                  properties:
                    name:
                      description: The name of a Service in the same namespace.
                      maxLength: 63
                      pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                      type: string
                    port:
                      description: The Service's port, by number or name.
                      maxLength: 63
                      maximum: 65535
                      minimum: 1
                      pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                      x-kubernetes-int-or-string: true
                  required:
                    - name
                    - port
                  type: object
                weight:
                  description: 'This BackendServer''s share of the pool''s traffic, divided among its endpoints. Default: 1.'
                  maximum: 10000
                  minimum: 1
                  type: integer
              required:
                - balancerRef
              type: object
              x-kubernetes-validations:
                - message: set exactly one of address and service
                  rule: '(has(self.address) ? 1 : 0) + (has(self.service) ? 1 : 0) == 1'
            status:
              default:
                observedGeneration: -1
              description: What the controller observed.
              properties:
                conditions:
                  description: What the controller observed. Ready=True means that a request sent now is served.
                  items:
                    properties:
                      lastTransitionTime:
                        description: When `status` last changed.
                        format: date-time
                        type: string
                      message:
                        description: The cause and its fix, for people.
                        type: string
                      observedGeneration:
                        description: The generation of the spec that this condition is about.
                        type: integer
                      reason:
                        description: The cause, as one CamelCase word for programs.
                        type: string
                      status:
                        description: Whether the condition holds.
                        enum:
                          - "True"
                          - "False"
                          - Unknown
                        type: string
                      type:
                        description: Accepted, ResolvedRefs, Programmed, Ready, Stalled or Published.
                        type: string
                    required:
                      - type
                      - status
                      - reason
                      - message
                      - observedGeneration
                      - lastTransitionTime
                    type: object
                  type: array
                  x-kubernetes-list-map-keys:
                    - type
                  x-kubernetes-list-type: map
                endpoints:
                  description: The addresses that this BackendServer stands for.
                  properties:
                    ready:
                      description: How many can take new requests.
                      type: integer
                    total:
                      description: How many there are.
                      type: integer
                  required:
                    - ready
                    - total
                  type: object
                lastProbeFailure:
                  description: The latest health check that failed.
                  properties:
                    endpoint:
                      description: The address that was probed.
                      type: string
                    message:
                      description: Why the probe failed.
                      type: string
                    time:
                      description: When probes began to fail for this reason.
                      format: date-time
                      type: string
                  required:
                    - endpoint
                    - message
                    - time
                  type: object
                observedGeneration:
                  default: -1
                  description: The generation of the spec that this status is about.
                  type: integer
              type: object
          required:
            - spec
          type: object
      served: true
      storage: true
      subresources:
        status: {}
---
apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  annotations:
    argocd.argoproj.io/sync-options: Prune=false,Delete=false
    helm.sh/resource-policy: keep
    kustomize.toolkit.fluxcd.io/prune: disabled
  name: balancers.evenkeel.dev
spec:
  group: evenkeel.dev
  names:
    categories:
      - evenkeel
    kind: Balancer
    listKind: BalancerList
    plural: balancers
    shortNames:
      - bal
    singular: balancer
  scope: Namespaced
  versions:
    - additionalPrinterColumns:
        - jsonPath: .status.protocol
          name: Protocol
          type: string
        - jsonPath: .status.port
          name: Port
          type: integer
        - jsonPath: .spec.hostnames[0]
          name: Hostname
          type: string
        - jsonPath: .status.addresses[0].value
          name: Address
          type: string
        - jsonPath: .status.members.ready
          name: Up
          type: integer
        - jsonPath: .status.members.total
          name: Members
          type: integer
        - jsonPath: .status.conditions[?(@.type=="Ready")].status
          name: Ready
          type: string
        - jsonPath: .status.conditions[?(@.type=="Ready")].reason
          name: Reason
          type: string
        - jsonPath: .metadata.creationTimestamp
          name: Age
          type: date
        - jsonPath: .status.conditions[?(@.type=="Ready")].message
          name: Message
          priority: 1
          type: string
      name: v1
      schema:
        openAPIV3Schema:
          description: A port and hostnames that nginx serves, and how their traffic reaches BackendServers.
          properties:
            spec:
              description: What is wanted.
              properties:
                acceptProxyProtocol:
                  description: Requires a PROXY protocol header on each connection. Its address is believed from the operator's trusted proxies only. Balancers on one port must agree.
                  type: boolean
                access:
                  description: Who gets in, by address. A route's list holds on top of the Balancer's.
                  properties:
                    allow:
                      description: The only addresses and ranges that get in. Everyone unless set.
                      items:
                        maxLength: 49
                        pattern: ^[0-9a-fA-F:.]+(\/[0-9]{1,3})?$
                        type: string
                      maxItems: 4096
                      minItems: 1
                      type: array
                    deny:
                      description: Addresses and ranges that never get in, even if allow has them.
                      items:
                        maxLength: 49
                        pattern: ^[0-9a-fA-F:.]+(\/[0-9]{1,3})?$
                        type: string
                      maxItems: 4096
                      minItems: 1
                      type: array
                  type: object
                  x-kubernetes-validations:
                    - message: set allow, deny or both
                      rule: has(self.allow) || has(self.deny)
                algorithm:
                  description: How a member is chosen. RoundRobin unless set. Every algorithm honours weights.
                  enum:
                    - RoundRobin
                    - LeastConnections
                    - SourceIP
                    - Hash
                    - Random
                    - RandomTwo
                    - LeastTime
                  type: string
                auth:
                  description: Who gets in, by identity. A route's basic or external replaces the Balancer's of the same kind.
                  properties:
                    basic:
                      description: Asks for a name and a password.
                      properties:
                        realm:
                          description: 'The name that browsers keep the password under. Default: "Restricted".'
                          maxLength: 128
                          pattern: ^[ !#-\x5b\x5d-~]+$
                          type: string
                        secretName:
                          description: A Secret with an htpasswd file in the key auth.
                          maxLength: 253
                          pattern: ^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$
                          type: string
                      required:
                        - secretName
                      type: object
                    external:
                      description: Asks a service.
                      properties:
                        path:
                          description: 'What to GET there, with the request''s headers and without its body. Default: "/".'
                          maxLength: 1024
                          pattern: ^\/[\w.~!&'()*+,;=:@/-]*(\?[\w.~!&'()*+,;=:@/%-]+)?$
                          type: string
                        pool:
                          description: 'The pool that judges each request: 2xx admits, 401 and 403 refuse, all else is a 500.'
                          maxLength: 63
                          pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                          type: string
                        responseHeaders:
                          description: 'Headers of its answer that the backend gets. A client''s own are removed on every route. Default: [].'
                          items:
                            maxLength: 128
                            pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                            type: string
                          maxItems: 16
                          type: array
                        signIn:
                          description: Where to send those who get 401.
                          properties:
                            returnParameter:
                              description: A query parameter, such as "rd", that tells the page which URL was asked for.
                              maxLength: 128
                              pattern: ^[A-Za-z0-9_.-]+$
                              type: string
                            url:
                              description: The sign-in page.
                              maxLength: 2048
                              minLength: 1
                              pattern: ^(https?:\/\/[A-Za-z0-9._:\x5b\x5d-]+)?(\/([!#%-;=?-\x5b\x5d-~]|\$[1-9])*)?$
                              type: string
                          required:
                            - url
                          type: object
                      required:
                        - pool
                      type: object
                  type: object
                  x-kubernetes-validations:
                    - message: set basic, external or both
                      rule: has(self.basic) || has(self.external)
                backendProtocol:
                  description: What members speak. HTTP unless set.
                  enum:
                    - HTTP
                    - HTTPS
                    - GRPC
                    - GRPCS
                    - FastCGI
                    - UWSGI
                    - SCGI
                    - Memcached
                  type: string
                backendTLS:
                  description: TLS towards members, for backendProtocol HTTPS and GRPCS. On a stream, setting it turns TLS on.
                  properties:
                    caSecretName:
                      description: A Secret with the certificates to trust in ca.crt. The system's roots unless set.
                      maxLength: 253
                      pattern: ^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$
                      type: string
                    clientSecretName:
                      description: A Secret with a client certificate in tls.crt and its key in tls.key.
                      maxLength: 253
                      pattern: ^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$
                      type: string
                    serverName:
                      description: The name to send as SNI and to verify. Unless set, the Balancer's first exact hostname in alphabetical order, or else the name of the pool's first BackendServer's target.
                      maxLength: 253
                      pattern: ^[A-Za-z0-9_.-]+$
                      type: string
                    verify:
                      description: 'Whether the member''s certificate must be trusted and name serverName. Default: true.'
                      type: boolean
                  type: object
                  x-kubernetes-validations:
                    - message: 'caSecretName has no effect with verify: false; remove one of them'
                      rule: '!has(self.caSecretName) || !has(self.verify) || self.verify'
                buffering:
                  description: How nginx holds requests and responses.
                  properties:
                    buffers:
                      description: The memory for the body of one response.
                      properties:
                        count:
                          description: 'How many. Default: 8.'
                          maximum: 256
                          minimum: 2
                          type: integer
                        size:
                          description: 'How large each is. Default: "4Ki".'
                          maxLength: 14
                          minimum: 0
                          pattern: ^[0-9]{1,12}(Ki|Mi|Gi|k|M|G)?$
                          x-kubernetes-int-or-string: true
                      type: object
                    enabled:
                      description: 'Whether responses are read ahead of the client. Turn it off for event streams and long polls. Default: true.'
                      type: boolean
                    headerSize:
                      description: The room for the headers of a response. 4Ki unless set.
                      maxLength: 14
                      minimum: 0
                      pattern: ^[0-9]{1,12}(Ki|Mi|Gi|k|M|G)?$
                      x-kubernetes-int-or-string: true
                    maxTempFileSize:
                      description: The most of one response that is kept on disk once the buffers are full. 1Gi unless set; 0 for none.
                      maxLength: 14
                      minimum: 0
                      pattern: ^[0-9]{1,12}(Ki|Mi|Gi|k|M|G)?$
                      x-kubernetes-int-or-string: true
                    requests:
                      description: 'Whether a body is read whole before a member is chosen. If not, a begun request is never retried. Default: true.'
                      type: boolean
                  type: object
                cache:
                  description: Stores responses, apart from every other Balancer, and reports X-Cache-Status.
                  properties:
                    bypass:
                      description: A request in which any of these is neither empty nor "0" is not answered from the cache.
                      items:
                        properties:
                          name:
                            description: The name of the header, cookie or query parameter.
                            maxLength: 128
                            pattern: ^[A-Za-z0-9_.-]+$
                            type: string
                          type:
                            description: Which part of the request. URI is the path with the query.
                            enum:
                              - URI
                              - Path
                              - Host
                              - ClientAddress
                              - Header
                              - Cookie
                              - QueryParameter
                            type: string
                        required:
                          - type
                        type: object
                        x-kubernetes-validations:
                          - message: set name for type Header, Cookie or QueryParameter, and for no other type
                            rule: has(self.name) == (self.type in ['Header', 'Cookie', 'QueryParameter'])
                          - message: 'the name of a header may have only letters, digits and "-": nginx drops other request headers'
                            rule: self.type != 'Header' || !has(self.name) || self.name.matches('^[A-Za-z0-9-]+$')
                      maxItems: 16
                      type: array
                    enabled:
                      description: 'Whether to cache. false exempts a route from the Balancer''s cache. Default: true.'
                      type: boolean
                    ignoreCacheControl:
                      description: 'Whether valid overrides Cache-Control and Expires, even "private" and "no-store". Default: false.'
                      type: boolean
                    inactive:
                      description: How long the Balancer's one cache keeps what nobody asks for. 1h or the longest of valid, unless set.
                      maxLength: 40
                      pattern: ^([0-9]{1,9}(s|m|h|d)){1,4}$
                      type: string
                    key:
                      description: What tells responses apart beside scheme, host and path. The whole query does too, unless Path or QueryParameter is listed without URI.
                      items:
                        properties:
                          name:
                            description: The name of the header, cookie or query parameter.
                            maxLength: 128
                            pattern: ^[A-Za-z0-9_.-]+$
                            type: string
                          type:
                            description: Which part of the request. URI is the path with the query.
                            enum:
                              - URI
                              - Path
                              - Host
                              - ClientAddress
                              - Header
                              - Cookie
                              - QueryParameter
                            type: string
                        required:
                          - type
                        type: object
                        x-kubernetes-validations:
                          - message: set name for type Header, Cookie or QueryParameter, and for no other type
                            rule: has(self.name) == (self.type in ['Header', 'Cookie', 'QueryParameter'])
                          - message: 'the name of a header may have only letters, digits and "-": nginx drops other request headers'
                            rule: self.type != 'Header' || !has(self.name) || self.name.matches('^[A-Za-z0-9-]+$')
                      maxItems: 8
                      type: array
                    lock:
                      description: 'Whether simultaneous misses of one key wait for a single request. Default: false.'
                      type: boolean
                    lockTimeout:
                      description: 'How long they wait before they ask the pool themselves. Default: "5s".'
                      maxLength: 32
                      pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                      type: string
                    methods:
                      description: GET and HEAD are always cached. With POST, the body is part of the key.
                      items:
                        enum:
                          - GET
                          - HEAD
                          - POST
                        type: string
                      maxItems: 3
                      type: array
                    minUses:
                      description: 'The requests for a key after which its response is stored. Default: 1.'
                      maximum: 1000
                      minimum: 1
                      type: integer
                    noStore:
                      description: The response to a request in which any of these is neither empty nor "0" is not stored.
                      items:
                        properties:
                          name:
                            description: The name of the header, cookie or query parameter.
                            maxLength: 128
                            pattern: ^[A-Za-z0-9_.-]+$
                            type: string
                          type:
                            description: Which part of the request. URI is the path with the query.
                            enum:
                              - URI
                              - Path
                              - Host
                              - ClientAddress
                              - Header
                              - Cookie
                              - QueryParameter
                            type: string
                        required:
                          - type
                        type: object
                        x-kubernetes-validations:
                          - message: set name for type Header, Cookie or QueryParameter, and for no other type
                            rule: has(self.name) == (self.type in ['Header', 'Cookie', 'QueryParameter'])
                          - message: 'the name of a header may have only letters, digits and "-": nginx drops other request headers'
                            rule: self.type != 'Header' || !has(self.name) || self.name.matches('^[A-Za-z0-9-]+$')
                      maxItems: 16
                      type: array
                    purge:
                      description: Lets the method PURGE remove one URL, or all below a path that ends in "*".
                      properties:
                        allow:
                          description: The clients that may purge.
                          items:
                            maxLength: 49
                            pattern: ^[0-9a-fA-F:.]+(\/[0-9]{1,3})?$
                            type: string
                          maxItems: 256
                          minItems: 1
                          type: array
                      required:
                        - allow
                      type: object
                    shareAuthorized:
                      description: 'Whether requests with Authorization, a client certificate or external auth use the cache too. Default: false.'
                      type: boolean
                    size:
                      description: The most disk space for the Balancer's one cache. 256Mi unless set, within the operator's limit.
                      maxLength: 14
                      minimum: 0
                      pattern: ^[0-9]{1,12}(Ki|Mi|Gi|k|M|G)?$
                      x-kubernetes-int-or-string: true
                    slice:
                      description: Fetches and stores large files in byte ranges of this size. The backend must support Range.
                      maxLength: 14
                      minimum: 0
                      pattern: ^[0-9]{1,12}(Ki|Mi|Gi|k|M|G)?$
                      x-kubernetes-int-or-string: true
                    staleOnError:
                      description: 'Whether an expired response is served when the pool fails or answers 500, 502, 503 or 504. Default: false.'
                      type: boolean
                    staleWhileUpdating:
                      description: 'Whether an expired response is served at once while a fresh one is fetched. With slice, the request that fetches it waits. Default: false.'
                      type: boolean
                    stripSetCookie:
                      description: 'Whether Set-Cookie is removed from responses, so that they can be stored. Default: false.'
                      type: boolean
                    valid:
                      description: Lifetimes for responses that state none in Cache-Control or Expires. Others of those are not stored.
                      items:
                        properties:
                          codes:
                            description: 'The statuses. Default: [200,301,302].'
                            items:
                              maximum: 599
                              minimum: 200
                              type: integer
                            maxItems: 32
                            minItems: 1
                            type: array
                          for:
                            description: How long they stay fresh.
                            maxLength: 40
                            pattern: ^([0-9]{1,9}(s|m|h|d)){1,4}$
                            type: string
                        required:
                          - for
                        type: object
                      maxItems: 16
                      type: array
                  type: object
                className:
                  description: 'Which install serves this Balancer: the one with this --class. Default: "evenkeel".'
                  maxLength: 63
                  pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                  type: string
                compression:
                  description: Compresses responses with gzip. {} takes the defaults.
                  properties:
                    gunzip:
                      description: 'Whether a backend''s gzip is unpacked for clients that do not take it. Default: false.'
                      type: boolean
                    gzip:
                      description: 'Whether responses are compressed as they are sent. Default: true.'
                      type: boolean
                    level:
                      description: 'From 1, the fastest, to 9, the smallest. Default: 4.'
                      maximum: 9
                      minimum: 1
                      type: integer
                    minLength:
                      description: 'Responses known to be shorter stay as they are. Default: "1Ki".'
                      maxLength: 14
                      minimum: 0
                      pattern: ^[0-9]{1,12}(Ki|Mi|Gi|k|M|G)?$
                      x-kubernetes-int-or-string: true
                    precompressed:
                      description: 'Whether a static route sends FILE.gz in place of FILE. Default: true.'
                      type: boolean
                    proxied:
                      description: 'Which responses are compressed when the request has a Via header. [] for none. Default: ["Any"].'
                      items:
                        enum:
                          - Any
                          - Expired
                          - NoCache
                          - NoStore
                          - Private
                          - NoLastModified
                          - NoETag
                          - Auth
                        type: string
                      maxItems: 8
                      type: array
                    types:
                      description: 'The types to compress beside text/html. Default: ["application/javascript","application/json","application/wasm","application/xml","image/svg+xml","text/css","text/javascript","text/plain","text/xml"].'
                      items:
                        maxLength: 46
                        pattern: ^(\*|[a-z]+\/[a-z0-9][a-z0-9.+-]*)$
                        type: string
                      maxItems: 64
                      type: array
                  type: object
                connectionLimit:
                  description: Limits each client's connections. A route's limit holds on top of the Balancer's.
                  properties:
                    connections:
                      description: The most that one client address may have open on each replica. HTTP counts requests in progress.
                      maximum: 65535
                      minimum: 1
                      type: integer
                  required:
                    - connections
                  type: object
                connectionPinning:
                  description: Gives each client connection a backend connection of its own, as NTLM needs. Requests are then passed on unread, so routes and HTTP settings are refused.
                  type: boolean
                cors:
                  description: Answers preflights and writes the Access-Control headers, in place of the backend's.
                  properties:
                    allowCredentials:
                      description: 'Whether they may send cookies and passwords. Default: false.'
                      type: boolean
                    allowHeaders:
                      description: The request headers that they may send. Any unless set.
                      items:
                        maxLength: 128
                        pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                        type: string
                      maxItems: 64
                      type: array
                    allowMethods:
                      description: 'The methods that they may use. Default: ["GET","HEAD","POST","PUT","PATCH","DELETE"].'
                      items:
                        maxLength: 32
                        pattern: ^[A-Z][A-Z-]*$
                        type: string
                      maxItems: 32
                      minItems: 1
                      type: array
                    allowOrigins:
                      description: The sites whose scripts may read responses.
                      items:
                        maxLength: 270
                        pattern: ^(\*|[a-z][a-z0-9+.-]*:\/\/((\*\.)?[a-z0-9_]([a-z0-9_.-]*[a-z0-9])?|\[[0-9a-f:]+\])(:[0-9]{1,5})?)$
                        type: string
                      maxItems: 128
                      minItems: 1
                      type: array
                    exposeHeaders:
                      description: 'Further response headers that they may read. Default: [].'
                      items:
                        maxLength: 128
                        pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                        type: string
                      maxItems: 64
                      type: array
                    maxAge:
                      description: 'How long a browser may remember a preflight. Default: "10m".'
                      maxLength: 40
                      pattern: ^([0-9]{1,9}(s|m|h|d)){1,4}$
                      type: string
                  required:
                    - allowOrigins
                  type: object
                errorPages:
                  description: Own pages for error statuses. A route's page replaces the Balancer's for the same status.
                  properties:
                    interceptBackends:
                      description: Whether a backend's own responses with these statuses are replaced too. They are unless set.
                      type: boolean
                    pages:
                      description: 'The pages. Default: [].'
                      items:
                        properties:
                          body:
                            description: The page.
                            maxLength: 16384
                            minLength: 1
                            pattern: ^[^\x00-\x08\x0b\x0c\x0e-\x1f\x7f]*$
                            type: string
                          codes:
                            description: The statuses that get this page. The status itself is kept.
                            items:
                              maximum: 599
                              minimum: 400
                              type: integer
                            maxItems: 64
                            minItems: 1
                            type: array
                          configMap:
                            description: Where the page is.
                            properties:
                              key:
                                description: The key. While it is missing, nginx's own page stands in.
                                maxLength: 253
                                pattern: ^\w[\w.-]*$
                                type: string
                              name:
                                description: The name of the ConfigMap.
                                maxLength: 253
                                pattern: ^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$
                                type: string
                            required:
                              - name
                              - key
                            type: object
                          contentType:
                            description: 'The type of the page. Default: "text/html".'
                            maxLength: 128
                            pattern: ^[a-z]+\/[A-Za-z0-9][\w.+-]*$
                            type: string
                        required:
                          - codes
                        type: object
                        x-kubernetes-validations:
                          - message: set exactly one of body and configMap
                            rule: '(has(self.body) ? 1 : 0) + (has(self.configMap) ? 1 : 0) == 1'
                      maxItems: 32
                      type: array
                  type: object
                expires:
                  description: How long browsers may keep a successful response, whatever the backend says. 0s makes them ask each time.
                  maxLength: 40
                  pattern: ^([0-9]{1,9}(s|m|h|d)){1,4}$
                  type: string
                fastCGI:
                  description: For backendProtocol FastCGI.
                  properties:
                    params:
                      description: Parameters beyond or instead of the usual CGI ones.
                      items:
                        properties:
                          name:
                            description: The name of the parameter.
                            maxLength: 128
                            pattern: ^[A-Z][A-Z0-9_]*$
                            type: string
                          value:
                            description: Its value, as literal text.
                            maxLength: 1024
                            pattern: ^[^\x00-\x1f\x7f]*$
                            type: string
                        required:
                          - name
                          - value
                        type: object
                      maxItems: 64
                      type: array
                    root:
                      description: 'The folder of the scripts, on the backend. Default: "/var/www/html".'
                      maxLength: 512
                      pattern: ^(\/[A-Za-z0-9_@+-][A-Za-z0-9_.@+-]*)+$
                      type: string
                    script:
                      description: 'The script that gets every request that names none of scripts. Default: "/index.php".'
                      maxLength: 256
                      pattern: ^(\/[A-Za-z0-9_@+-][A-Za-z0-9_.@+-]*)+$
                      type: string
                    scripts:
                      description: Further scripts that a request may name. "*" stands for one file name without dots, in that folder only.
                      items:
                        maxLength: 256
                        pattern: ^(\/[A-Za-z0-9_@+-][A-Za-z0-9_.@+-]*)*((\/[A-Za-z0-9_@+-][A-Za-z0-9_.@+-]*)|\/\*\.[A-Za-z0-9]+)$
                        type: string
                      maxItems: 64
                      type: array
                  type: object
                hash:
                  description: 'The key of algorithm Hash. Hashing is consistent: a change of members moves few keys.'
                  properties:
                    key:
                      description: The parts of the request that are hashed together.
                      items:
                        properties:
                          name:
                            description: The name of the header, cookie or query parameter.
                            maxLength: 128
                            pattern: ^[A-Za-z0-9_.-]+$
                            type: string
                          type:
                            description: Which part of the request. URI is the path with the query.
                            enum:
                              - URI
                              - Path
                              - Host
                              - ClientAddress
                              - Header
                              - Cookie
                              - QueryParameter
                            type: string
                        required:
                          - type
                        type: object
                        x-kubernetes-validations:
                          - message: set name for type Header, Cookie or QueryParameter, and for no other type
                            rule: has(self.name) == (self.type in ['Header', 'Cookie', 'QueryParameter'])
                          - message: 'the name of a header may have only letters, digits and "-": nginx drops other request headers'
                            rule: self.type != 'Header' || !has(self.name) || self.name.matches('^[A-Za-z0-9-]+$')
                      maxItems: 8
                      minItems: 1
                      type: array
                  required:
                    - key
                  type: object
                headers:
                  description: Sets and removes headers. A route's changes are made after the Balancer's.
                  properties:
                    request:
                      description: Changes to what the backend gets.
                      properties:
                        remove:
                          description: 'Headers to take away. Default: [].'
                          items:
                            maxLength: 128
                            pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                            type: string
                          maxItems: 64
                          type: array
                        set:
                          description: 'Headers to add, in place of any of the same name. Default: [].'
                          items:
                            properties:
                              name:
                                description: The name of the header.
                                maxLength: 128
                                pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                                type: string
                              value:
                                description: Its value, as literal text.
                                maxLength: 3500
                                minLength: 1
                                pattern: ^[^\x00-\x1f\x7f]*$
                                type: string
                            required:
                              - name
                              - value
                            type: object
                          maxItems: 64
                          type: array
                      type: object
                    response:
                      description: Changes to what the client gets, whatever the status.
                      properties:
                        remove:
                          description: 'Headers to take away. Default: [].'
                          items:
                            maxLength: 128
                            pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                            type: string
                          maxItems: 64
                          type: array
                        set:
                          description: 'Headers to add, in place of any of the same name. Default: [].'
                          items:
                            properties:
                              name:
                                description: The name of the header.
                                maxLength: 128
                                pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                                type: string
                              value:
                                description: Its value, as literal text.
                                maxLength: 3500
                                minLength: 1
                                pattern: ^[^\x00-\x1f\x7f]*$
                                type: string
                            required:
                              - name
                              - value
                            type: object
                          maxItems: 64
                          type: array
                      type: object
                  type: object
                healthCheck:
                  description: Probes each endpoint from every replica. A new one gets traffic after its first pass.
                  properties:
                    expect:
                      description: 'TCP and UDP: a rule for the first 64 KiB of the reply.'
                      properties:
                        contains:
                          description: Text that must occur.
                          maxLength: 1024
                          minLength: 1
                          type: string
                        hex:
                          description: Bytes that must occur, in hexadecimal.
                          maxLength: 2048
                          pattern: ^([0-9A-Fa-f]{2})+$
                          type: string
                        negate:
                          description: 'Pass only if this does not match. Default: false.'
                          type: boolean
                        regex:
                          description: An RE2 expression that must match somewhere.
                          maxLength: 256
                          minLength: 1
                          pattern: ^[^\x00-\x1f\x7f]*$
                          type: string
                      type: object
                      x-kubernetes-validations:
                        - message: set exactly one of contains, hex and regex
                          rule: '(has(self.contains) ? 1 : 0) + (has(self.hex) ? 1 : 0) + (has(self.regex) ? 1 : 0) == 1'
                    fails:
                      description: 'Failures in a row after which a member leaves. Default: 1.'
                      maximum: 100
                      minimum: 1
                      type: integer
                    grpc:
                      description: Use the gRPC health checking protocol.
                      properties:
                        service:
                          description: 'The service to ask about. The whole server if empty. Default: "".'
                          maxLength: 256
                          pattern: ^[^\x00-\x1f\x7f]*$
                          type: string
                      type: object
                    headers:
                      description: 'HTTP: request headers. Host is the Balancer''s first exact hostname unless given here.'
                      items:
                        properties:
                          name:
                            description: The name of the header.
                            maxLength: 128
                            pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                            type: string
                          value:
                            description: Its value.
                            maxLength: 4096
                            pattern: ^[ -~]*$
                            type: string
                        required:
                          - name
                          - value
                        type: object
                      maxItems: 16
                      type: array
                    interval:
                      description: 'The time between probes of one endpoint. Default: "5s".'
                      maxLength: 32
                      pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                      type: string
                    match:
                      description: 'HTTP: what the response must be like.'
                      properties:
                        body:
                          description: A rule for the first 64 KiB of the body.
                          properties:
                            contains:
                              description: Text that must occur.
                              maxLength: 1024
                              minLength: 1
                              type: string
                            hex:
                              description: Bytes that must occur, in hexadecimal.
                              maxLength: 2048
                              pattern: ^([0-9A-Fa-f]{2})+$
                              type: string
                            negate:
                              description: 'Pass only if this does not match. Default: false.'
                              type: boolean
                            regex:
                              description: An RE2 expression that must match somewhere.
                              maxLength: 256
                              minLength: 1
                              pattern: ^[^\x00-\x1f\x7f]*$
                              type: string
                          type: object
                          x-kubernetes-validations:
                            - message: set exactly one of contains, hex and regex
                              rule: '(has(self.contains) ? 1 : 0) + (has(self.hex) ? 1 : 0) + (has(self.regex) ? 1 : 0) == 1'
                        headers:
                          description: Rules for response headers. All must hold.
                          items:
                            properties:
                              name:
                                description: The header. With neither value nor regex, it only has to be there.
                                maxLength: 128
                                pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                                type: string
                              negate:
                                description: 'Pass only if this does not match. Default: false.'
                                type: boolean
                              regex:
                                description: An RE2 expression that must match somewhere in its value.
                                maxLength: 256
                                minLength: 1
                                pattern: ^[^\x00-\x1f\x7f]*$
                                type: string
                              value:
                                description: Its exact value.
                                maxLength: 1024
                                pattern: ^[^\x00-\x1f\x7f]*$
                                type: string
                            required:
                              - name
                            type: object
                            x-kubernetes-validations:
                              - message: set at most one of value and regex
                                rule: '(has(self.value) ? 1 : 0) + (has(self.regex) ? 1 : 0) <= 1'
                          maxItems: 16
                          type: array
                        status:
                          description: 'The statuses that pass: 200 to 399 unless set.'
                          properties:
                            codes:
                              description: Statuses and ranges of them.
                              items:
                                maxLength: 7
                                maximum: 599
                                minimum: 100
                                pattern: ^[1-5][0-9]{2}(-[1-5][0-9]{2})?$
                                x-kubernetes-int-or-string: true
                              maxItems: 32
                              minItems: 1
                              type: array
                            negate:
                              description: 'Pass only if this does not match. Default: false.'
                              type: boolean
                          required:
                            - codes
                          type: object
                      type: object
                    passes:
                      description: 'Passes in a row after which it returns. Default: 1.'
                      maximum: 100
                      minimum: 1
                      type: integer
                    path:
                      description: 'HTTP: the path and query to GET. "/" unless set.'
                      maxLength: 1024
                      pattern: ^\/[!-~]*$
                      type: string
                    port:
                      description: The port to probe, if not the member's own.
                      maximum: 65535
                      minimum: 1
                      type: integer
                    send:
                      description: 'TCP and UDP: text to send. "" sends nothing.'
                      maxLength: 1024
                      type: string
                    sendHex:
                      description: 'TCP and UDP: bytes to send, in hexadecimal.'
                      maxLength: 2048
                      pattern: ^([0-9A-Fa-f]{2})+$
                      type: string
                    timeout:
                      description: 'How long one probe may take. Default: "2s".'
                      maxLength: 32
                      pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                      type: string
                    tls:
                      description: Whether probes use TLS. As traffic to the pool does, unless set.
                      type: boolean
                  type: object
                  x-kubernetes-validations:
                    - message: 'use one kind of probe: HTTP (path, headers, match), TCP or UDP (send, sendHex, expect), or grpc'
                      rule: '(has(self.path) || has(self.headers) || has(self.match) ? 1 : 0) + (has(self.send) || has(self.sendHex) || has(self.expect) ? 1 : 0) + (has(self.grpc) ? 1 : 0) <= 1'
                    - message: set at most one of send and sendHex
                      rule: '(has(self.send) ? 1 : 0) + (has(self.sendHex) ? 1 : 0) <= 1'
                hostnames:
                  description: Exact names, or *.example.com for any name below it. Balancers share a port by hostname; one with none gets what no other claims.
                  items:
                    maxLength: 254
                    pattern: ^(\*\.)?[^\x00-,/:-@[-^`{-\x7f]+$
                    type: string
                  maxItems: 10000
                  type: array
                hotlink:
                  description: Answers 403 when another site's page is the Referer. {} allows only this site.
                  properties:
                    allowMissing:
                      description: 'Whether a request that names no web page as its Referer gets in. Default: true.'
                      type: boolean
                    referrers:
                      description: 'The hosts whose pages may link here, beside the host that is asked for. Default: [].'
                      items:
                        maxLength: 254
                        pattern: ^(\*\.)?[^\x00-,/:-@[-^`{-\x7f]+$
                        type: string
                      maxItems: 256
                      type: array
                  type: object
                keepAlive:
                  description: Reuse of connections to members. On unless turned off.
                  properties:
                    connections:
                      description: 'The most idle connections that each nginx worker keeps. Default: 128.'
                      maximum: 10000
                      minimum: 1
                      type: integer
                    enabled:
                      description: 'Whether connections to members are used again. Default: true.'
                      type: boolean
                    requests:
                      description: 'Requests after which a connection is closed. Default: 10000.'
                      maximum: 100000000
                      minimum: 1
                      type: integer
                    timeout:
                      description: 'How long a connection may idle. Keep it below the backend''s own limit, which is often 5s. Default: "4s".'
                      maxLength: 32
                      pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                      type: string
                  type: object
                maxBodySize:
                  description: 'The largest request body: 1Mi unless set, and any size for gRPC. 0 is no limit.'
                  maxLength: 14
                  minimum: 0
                  pattern: ^[0-9]{1,12}(Ki|Mi|Gi|k|M|G)?$
                  x-kubernetes-int-or-string: true
                memcached:
                  description: For backendProtocol Memcached.
                  properties:
                    contentType:
                      description: 'The Content-Type of a value whose path has no known extension. Default: "text/html".'
                      maxLength: 128
                      pattern: ^[a-z0-9.+-]+\/[a-z0-9.+-]+(; ?charset=[A-Za-z0-9-]+)?$
                      type: string
                    fallbackPool:
                      description: The pool that gets a request on a miss, on a failure of memcached, and for methods beyond GET and HEAD.
                      maxLength: 63
                      pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                      type: string
                    keyPrefix:
                      description: 'What stands before the path and query of the request in the key. Default: "".'
                      maxLength: 64
                      pattern: ^[A-Za-z0-9_.:/-]*$
                      type: string
                  type: object
                pools:
                  description: Settings for single pools. Each one given replaces the Balancer's.
                  items:
                    properties:
                      algorithm:
                        description: How a member is chosen. RoundRobin unless set. Every algorithm honours weights.
                        enum:
                          - RoundRobin
                          - LeastConnections
                          - SourceIP
                          - Hash
                          - Random
                          - RandomTwo
                          - LeastTime
                        type: string
                      backendProtocol:
                        description: What members speak. HTTP unless set.
                        enum:
                          - HTTP
                          - HTTPS
                          - GRPC
                          - GRPCS
                          - FastCGI
                          - UWSGI
                          - SCGI
                          - Memcached
                        type: string
                      backendTLS:
                        description: TLS towards members, for backendProtocol HTTPS and GRPCS. On a stream, setting it turns TLS on.
                        properties:
                          caSecretName:
                            description: A Secret with the certificates to trust in ca.crt. The system's roots unless set.
                            maxLength: 253
                            pattern: ^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$
                            type: string
                          clientSecretName:
                            description: A Secret with a client certificate in tls.crt and its key in tls.key.
                            maxLength: 253
                            pattern: ^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$
                            type: string
                          serverName:
                            description: The name to send as SNI and to verify. Unless set, the Balancer's first exact hostname in alphabetical order, or else the name of the pool's first BackendServer's target.
                            maxLength: 253
                            pattern: ^[A-Za-z0-9_.-]+$
                            type: string
                          verify:
                            description: 'Whether the member''s certificate must be trusted and name serverName. Default: true.'
                            type: boolean
                        type: object
                        x-kubernetes-validations:
                          - message: 'caSecretName has no effect with verify: false; remove one of them'
                            rule: '!has(self.caSecretName) || !has(self.verify) || self.verify'
                      connectionPinning:
                        description: Gives each client connection a backend connection of its own, as NTLM needs. Requests are then passed on unread, so routes and HTTP settings are refused.
                        type: boolean
                      fastCGI:
                        description: For backendProtocol FastCGI.
                        properties:
                          params:
                            description: Parameters beyond or instead of the usual CGI ones.
                            items:
                              properties:
                                name:
                                  description: The name of the parameter.
                                  maxLength: 128
                                  pattern: ^[A-Z][A-Z0-9_]*$
                                  type: string
                                value:
                                  description: Its value, as literal text.
                                  maxLength: 1024
                                  pattern: ^[^\x00-\x1f\x7f]*$
                                  type: string
                              required:
                                - name
                                - value
                              type: object
                            maxItems: 64
                            type: array
                          root:
                            description: 'The folder of the scripts, on the backend. Default: "/var/www/html".'
                            maxLength: 512
                            pattern: ^(\/[A-Za-z0-9_@+-][A-Za-z0-9_.@+-]*)+$
                            type: string
                          script:
                            description: 'The script that gets every request that names none of scripts. Default: "/index.php".'
                            maxLength: 256
                            pattern: ^(\/[A-Za-z0-9_@+-][A-Za-z0-9_.@+-]*)+$
                            type: string
                          scripts:
                            description: Further scripts that a request may name. "*" stands for one file name without dots, in that folder only.
                            items:
                              maxLength: 256
                              pattern: ^(\/[A-Za-z0-9_@+-][A-Za-z0-9_.@+-]*)*((\/[A-Za-z0-9_@+-][A-Za-z0-9_.@+-]*)|\/\*\.[A-Za-z0-9]+)$
                              type: string
                            maxItems: 64
                            type: array
                        type: object
                      hash:
                        description: 'The key of algorithm Hash. Hashing is consistent: a change of members moves few keys.'
                        properties:
                          key:
                            description: The parts of the request that are hashed together.
                            items:
                              properties:
                                name:
                                  description: The name of the header, cookie or query parameter.
                                  maxLength: 128
                                  pattern: ^[A-Za-z0-9_.-]+$
                                  type: string
                                type:
                                  description: Which part of the request. URI is the path with the query.
                                  enum:
                                    - URI
                                    - Path
                                    - Host
                                    - ClientAddress
                                    - Header
                                    - Cookie
                                    - QueryParameter
                                  type: string
                              required:
                                - type
                              type: object
                              x-kubernetes-validations:
                                - message: set name for type Header, Cookie or QueryParameter, and for no other type
                                  rule: has(self.name) == (self.type in ['Header', 'Cookie', 'QueryParameter'])
                                - message: 'the name of a header may have only letters, digits and "-": nginx drops other request headers'
                                  rule: self.type != 'Header' || !has(self.name) || self.name.matches('^[A-Za-z0-9-]+$')
                            maxItems: 8
                            minItems: 1
                            type: array
                        required:
                          - key
                        type: object
                      healthCheck:
                        description: Probes each endpoint from every replica. A new one gets traffic after its first pass.
                        properties:
                          expect:
                            description: 'TCP and UDP: a rule for the first 64 KiB of the reply.'
                            properties:
                              contains:
                                description: Text that must occur.
                                maxLength: 1024
                                minLength: 1
                                type: string
                              hex:
                                description: Bytes that must occur, in hexadecimal.
                                maxLength: 2048
                                pattern: ^([0-9A-Fa-f]{2})+$
                                type: string
                              negate:
                                description: 'Pass only if this does not match. Default: false.'
                                type: boolean
                              regex:
                                description: An RE2 expression that must match somewhere.
                                maxLength: 256
                                minLength: 1
                                pattern: ^[^\x00-\x1f\x7f]*$
                                type: string
                            type: object
                            x-kubernetes-validations:
                              - message: set exactly one of contains, hex and regex
                                rule: '(has(self.contains) ? 1 : 0) + (has(self.hex) ? 1 : 0) + (has(self.regex) ? 1 : 0) == 1'
                          fails:
                            description: 'Failures in a row after which a member leaves. Default: 1.'
                            maximum: 100
                            minimum: 1
                            type: integer
                          grpc:
                            description: Use the gRPC health checking protocol.
                            properties:
                              service:
                                description: 'The service to ask about. The whole server if empty. Default: "".'
                                maxLength: 256
                                pattern: ^[^\x00-\x1f\x7f]*$
                                type: string
                            type: object
                          headers:
                            description: 'HTTP: request headers. Host is the Balancer''s first exact hostname unless given here.'
                            items:
                              properties:
                                name:
                                  description: The name of the header.
                                  maxLength: 128
                                  pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                                  type: string
                                value:
                                  description: Its value.
                                  maxLength: 4096
                                  pattern: ^[ -~]*$
                                  type: string
                              required:
                                - name
                                - value
                              type: object
                            maxItems: 16
                            type: array
                          interval:
                            description: 'The time between probes of one endpoint. Default: "5s".'
                            maxLength: 32
                            pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                            type: string
                          match:
                            description: 'HTTP: what the response must be like.'
                            properties:
                              body:
                                description: A rule for the first 64 KiB of the body.
                                properties:
                                  contains:
                                    description: Text that must occur.
                                    maxLength: 1024
                                    minLength: 1
                                    type: string
                                  hex:
                                    description: Bytes that must occur, in hexadecimal.
                                    maxLength: 2048
                                    pattern: ^([0-9A-Fa-f]{2})+$
                                    type: string
                                  negate:
                                    description: 'Pass only if this does not match. Default: false.'
                                    type: boolean
                                  regex:
                                    description: An RE2 expression that must match somewhere.
                                    maxLength: 256
                                    minLength: 1
                                    pattern: ^[^\x00-\x1f\x7f]*$
                                    type: string
                                type: object
                                x-kubernetes-validations:
                                  - message: set exactly one of contains, hex and regex
                                    rule: '(has(self.contains) ? 1 : 0) + (has(self.hex) ? 1 : 0) + (has(self.regex) ? 1 : 0) == 1'
                              headers:
                                description: Rules for response headers. All must hold.
                                items:
                                  properties:
                                    name:
                                      description: The header. With neither value nor regex, it only has to be there.
                                      maxLength: 128
                                      pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                                      type: string
                                    negate:
                                      description: 'Pass only if this does not match. Default: false.'
                                      type: boolean
                                    regex:
                                      description: An RE2 expression that must match somewhere in its value.
                                      maxLength: 256
                                      minLength: 1
                                      pattern: ^[^\x00-\x1f\x7f]*$
                                      type: string
                                    value:
                                      description: Its exact value.
                                      maxLength: 1024
                                      pattern: ^[^\x00-\x1f\x7f]*$
                                      type: string
                                  required:
                                    - name
                                  type: object
                                  x-kubernetes-validations:
                                    - message: set at most one of value and regex
                                      rule: '(has(self.value) ? 1 : 0) + (has(self.regex) ? 1 : 0) <= 1'
                                maxItems: 16
                                type: array
                              status:
                                description: 'The statuses that pass: 200 to 399 unless set.'
                                properties:
                                  codes:
                                    description: Statuses and ranges of them.
                                    items:
                                      maxLength: 7
                                      maximum: 599
                                      minimum: 100
                                      pattern: ^[1-5][0-9]{2}(-[1-5][0-9]{2})?$
                                      x-kubernetes-int-or-string: true
                                    maxItems: 32
                                    minItems: 1
                                    type: array
                                  negate:
                                    description: 'Pass only if this does not match. Default: false.'
                                    type: boolean
                                required:
                                  - codes
                                type: object
                            type: object
                          passes:
                            description: 'Passes in a row after which it returns. Default: 1.'
                            maximum: 100
                            minimum: 1
                            type: integer
                          path:
                            description: 'HTTP: the path and query to GET. "/" unless set.'
                            maxLength: 1024
                            pattern: ^\/[!-~]*$
                            type: string
                          port:
                            description: The port to probe, if not the member's own.
                            maximum: 65535
                            minimum: 1
                            type: integer
                          send:
                            description: 'TCP and UDP: text to send. "" sends nothing.'
                            maxLength: 1024
                            type: string
                          sendHex:
                            description: 'TCP and UDP: bytes to send, in hexadecimal.'
                            maxLength: 2048
                            pattern: ^([0-9A-Fa-f]{2})+$
                            type: string
                          timeout:
                            description: 'How long one probe may take. Default: "2s".'
                            maxLength: 32
                            pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                            type: string
                          tls:
                            description: Whether probes use TLS. As traffic to the pool does, unless set.
                            type: boolean
                        type: object
                        x-kubernetes-validations:
                          - message: 'use one kind of probe: HTTP (path, headers, match), TCP or UDP (send, sendHex, expect), or grpc'
                            rule: '(has(self.path) || has(self.headers) || has(self.match) ? 1 : 0) + (has(self.send) || has(self.sendHex) || has(self.expect) ? 1 : 0) + (has(self.grpc) ? 1 : 0) <= 1'
                          - message: set at most one of send and sendHex
                            rule: '(has(self.send) ? 1 : 0) + (has(self.sendHex) ? 1 : 0) <= 1'
                      keepAlive:
                        description: Reuse of connections to members. On unless turned off.
                        properties:
                          connections:
                            description: 'The most idle connections that each nginx worker keeps. Default: 128.'
                            maximum: 10000
                            minimum: 1
                            type: integer
                          enabled:
                            description: 'Whether connections to members are used again. Default: true.'
                            type: boolean
                          requests:
                            description: 'Requests after which a connection is closed. Default: 10000.'
                            maximum: 100000000
                            minimum: 1
                            type: integer
                          timeout:
                            description: 'How long a connection may idle. Keep it below the backend''s own limit, which is often 5s. Default: "4s".'
                            maxLength: 32
                            pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                            type: string
                        type: object
                      memcached:
                        description: For backendProtocol Memcached.
                        properties:
                          contentType:
                            description: 'The Content-Type of a value whose path has no known extension. Default: "text/html".'
                            maxLength: 128
                            pattern: ^[a-z0-9.+-]+\/[a-z0-9.+-]+(; ?charset=[A-Za-z0-9-]+)?$
                            type: string
                          fallbackPool:
                            description: The pool that gets a request on a miss, on a failure of memcached, and for methods beyond GET and HEAD.
                            maxLength: 63
                            pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                            type: string
                          keyPrefix:
                            description: 'What stands before the path and query of the request in the key. Default: "".'
                            maxLength: 64
                            pattern: ^[A-Za-z0-9_.:/-]*$
                            type: string
                        type: object
                      name:
                        description: The name of the pool.
                        maxLength: 63
                        pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                        type: string
                      queue:
                        description: Lets requests wait, first come first served, while every member is at its maxConnections.
                        properties:
                          size:
                            description: 'The most requests that wait on each replica. More get 503. Default: 100.'
                            maximum: 1000
                            minimum: 1
                            type: integer
                          timeout:
                            description: 'How long a request may wait before it gets 503. Default: "60s".'
                            maxLength: 32
                            pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                            type: string
                        type: object
                      retries:
                        description: When another member is tried.
                        properties:
                          codes:
                            description: The response statuses after which the next member is tried. All but 403 and 404 count towards maxFails.
                            items:
                              enum:
                                - 403
                                - 404
                                - 429
                                - 500
                                - 502
                                - 503
                                - 504
                              type: integer
                            maxItems: 7
                            type: array
                          conditions:
                            description: The failures after which the next member is tried. Error and Timeout unless set.
                            items:
                              enum:
                                - Error
                                - Timeout
                                - InvalidResponse
                              type: string
                            maxItems: 3
                            type: array
                          nonIdempotent:
                            description: Whether a POST, PATCH or LOCK that has reached a member may be sent again.
                            type: boolean
                          timeout:
                            description: 'The time after which no further member is tried. Default: "30s".'
                            maxLength: 32
                            pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                            type: string
                          tries:
                            description: 'The most members to try, the first included. 1 never retries. Default: 10.'
                            maximum: 100
                            minimum: 1
                            type: integer
                        type: object
                      scgi:
                        description: For backendProtocol SCGI.
                        properties:
                          params:
                            description: Parameters beyond or instead of the usual CGI ones.
                            items:
                              properties:
                                name:
                                  description: The name of the parameter.
                                  maxLength: 128
                                  pattern: ^[A-Z][A-Z0-9_]*$
                                  type: string
                                value:
                                  description: Its value, as literal text.
                                  maxLength: 1024
                                  pattern: ^[^\x00-\x1f\x7f]*$
                                  type: string
                              required:
                                - name
                                - value
                              type: object
                            maxItems: 64
                            type: array
                        type: object
                      sendProxyProtocol:
                        description: Starts each connection to a member with a PROXY protocol version 1 header, for the client's address.
                        type: boolean
                      sessionAffinity:
                        description: Keeps a session on one member. The algorithm places new sessions.
                        properties:
                          cookie:
                            description: Evenkeel sets a cookie that names the member.
                            properties:
                              domain:
                                description: The Domain attribute. Without it the cookie goes to one host only.
                                maxLength: 254
                                pattern: ^\.?[A-Za-z0-9]([A-Za-z0-9.-]*[A-Za-z0-9])?$
                                type: string
                              expires:
                                description: How long the cookie lasts after each response. Until the browser closes, unless set.
                                maxLength: 40
                                pattern: ^([0-9]{1,9}(s|m|h|d)){1,4}$
                                type: string
                              httpOnly:
                                description: 'Hide the cookie from scripts. Default: true.'
                                type: boolean
                              name:
                                description: 'The name of the cookie. Default: "evenkeel".'
                                maxLength: 128
                                pattern: ^[A-Za-z0-9_.-]+$
                                type: string
                              path:
                                description: 'The Path attribute. Default: "/".'
                                maxLength: 256
                                pattern: ^\/[A-Za-z0-9_.~%/-]*$
                                type: string
                              sameSite:
                                description: The SameSite attribute.
                                enum:
                                  - Strict
                                  - Lax
                                  - None
                                type: string
                              secure:
                                description: 'Have browsers send the cookie over HTTPS only. Default: false.'
                                type: boolean
                            type: object
                            x-kubernetes-validations:
                              - message: browsers drop a cookie with sameSite None unless it is secure; set secure to true
                                rule: '!has(self.sameSite) || self.sameSite != ''None'' || (has(self.secure) && self.secure)'
                          learn:
                            description: Each replica remembers which member set the application's session cookie.
                            properties:
                              cookie:
                                description: The name of the application's session cookie.
                                maxLength: 128
                                pattern: ^[A-Za-z0-9_.-]+$
                                type: string
                              maxSessions:
                                description: 'Sessions to make room for. When there is no more room, the least recently used is forgotten. Default: 50000.'
                                maximum: 1000000
                                minimum: 1000
                                type: integer
                              timeout:
                                description: 'How long an unused session is remembered. Default: "1h".'
                                maxLength: 32
                                pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                                type: string
                            required:
                              - cookie
                            type: object
                          route:
                            description: The application's session id is, or ends in a dot and, the route of a BackendServer.
                            properties:
                              cookie:
                                description: The cookie that carries the route, such as JSESSIONID.
                                maxLength: 128
                                pattern: ^[A-Za-z0-9_.-]+$
                                type: string
                              parameter:
                                description: The query or ;path parameter that carries the route, such as jsessionid. The cookie comes first.
                                maxLength: 128
                                pattern: ^[A-Za-z0-9_.-]+$
                                type: string
                            type: object
                            x-kubernetes-validations:
                              - message: set cookie, parameter or both
                                rule: has(self.cookie) || has(self.parameter)
                        type: object
                        x-kubernetes-validations:
                          - message: set exactly one of cookie, route and learn
                            rule: '(has(self.cookie) ? 1 : 0) + (has(self.route) ? 1 : 0) + (has(self.learn) ? 1 : 0) == 1'
                      slowStart:
                        description: The time over which a new or recovered member climbs to its weight.
                        maxLength: 32
                        pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                        type: string
                      sourceAddress:
                        description: The address of nginx's machine from which connections to members are made.
                        maxLength: 45
                        pattern: ^[0-9a-fA-F:.]+$
                        type: string
                      timeouts:
                        description: How long to wait for a member.
                        properties:
                          connect:
                            description: How long connecting to a member may take. 5s unless set.
                            maxLength: 32
                            pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                            type: string
                          idle:
                            description: How long a stream may carry nothing in either direction. Unless set, 1h, and 30s for UDP.
                            maxLength: 32
                            pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                            type: string
                          read:
                            description: How long a member may stay silent, also on a WebSocket. Unless set, 1h for HTTP and gRPC and 1m for the other backend protocols.
                            maxLength: 32
                            pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                            type: string
                          send:
                            description: How long a member may take to accept more of a request. 1m unless set.
                            maxLength: 32
                            pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                            type: string
                        type: object
                      udp:
                        description: Where a UDP session ends.
                        properties:
                          requests:
                            description: The datagrams of one client after which a member is chosen anew. All of a session's unless set.
                            maximum: 1000000
                            minimum: 1
                            type: integer
                          responses:
                            description: The datagrams that a member sends for each one it gets. The session ends once all have come. Unless set, it ends at timeouts.idle.
                            maximum: 1000000
                            minimum: 0
                            type: integer
                        type: object
                      uwsgi:
                        description: For backendProtocol UWSGI.
                        properties:
                          modifier1:
                            description: 'The plugin that takes requests: 0 Python, 5 PSGI, 6 Lua, 7 Rack, 8 JVM, 9 CGI or 14 PHP. Default: 0.'
                            enum:
                              - 0
                              - 5
                              - 6
                              - 7
                              - 8
                              - 9
                              - 14
                            type: integer
                          params:
                            description: Parameters beyond or instead of the usual CGI ones.
                            items:
                              properties:
                                name:
                                  description: The name of the parameter.
                                  maxLength: 128
                                  pattern: ^[A-Z][A-Z0-9_]*$
                                  type: string
                                value:
                                  description: Its value, as literal text.
                                  maxLength: 1024
                                  pattern: ^[^\x00-\x1f\x7f]*$
                                  type: string
                              required:
                                - name
                                - value
                              type: object
                            maxItems: 64
                            type: array
                        type: object
                    required:
                      - name
                    type: object
                  maxItems: 64
                  type: array
                  x-kubernetes-list-map-keys:
                    - name
                  x-kubernetes-list-type: map
                port:
                  description: 'The port to listen on: 80 for HTTP and 443 for HTTPS unless set. Other protocols need it.'
                  maximum: 65535
                  minimum: 1
                  type: integer
                protocol:
                  description: 'What clients speak. TLS ends at nginx and carries anything; TLSPassthrough ends at the member. Default: "HTTP".'
                  enum:
                    - HTTP
                    - HTTPS
                    - TCP
                    - UDP
                    - TLS
                    - TLSPassthrough
                  type: string
                queue:
                  description: Lets requests wait, first come first served, while every member is at its maxConnections.
                  properties:
                    size:
                      description: 'The most requests that wait on each replica. More get 503. Default: 100.'
                      maximum: 1000
                      minimum: 1
                      type: integer
                    timeout:
                      description: 'How long a request may wait before it gets 503. Default: "60s".'
                      maxLength: 32
                      pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                      type: string
                  type: object
                rateLimit:
                  description: Answers 429 to a client that asks too often. A route's limit holds on top of the Balancer's.
                  properties:
                    burst:
                      description: How many may come at once after a pause. As many as requests unless set.
                      maximum: 1000000
                      minimum: 1
                      type: integer
                    key:
                      description: 'What tells clients apart: their address unless set. Requests that lack the key count as one client.'
                      items:
                        properties:
                          name:
                            description: The name of the header, cookie or query parameter.
                            maxLength: 128
                            pattern: ^[A-Za-z0-9_.-]+$
                            type: string
                          type:
                            description: Which part of the request. URI is the path with the query.
                            enum:
                              - URI
                              - Path
                              - Host
                              - ClientAddress
                              - Header
                              - Cookie
                              - QueryParameter
                            type: string
                        required:
                          - type
                        type: object
                        x-kubernetes-validations:
                          - message: set name for type Header, Cookie or QueryParameter, and for no other type
                            rule: has(self.name) == (self.type in ['Header', 'Cookie', 'QueryParameter'])
                          - message: 'the name of a header may have only letters, digits and "-": nginx drops other request headers'
                            rule: self.type != 'Header' || !has(self.name) || self.name.matches('^[A-Za-z0-9-]+$')
                      maxItems: 4
                      minItems: 1
                      type: array
                    per:
                      description: 'The period. Default: "Second".'
                      enum:
                        - Second
                        - Minute
                      type: string
                    requests:
                      description: How many requests a client may make in each period, on each replica.
                      maximum: 1000000
                      minimum: 1
                      type: integer
                  required:
                    - requests
                  type: object
                retries:
                  description: When another member is tried.
                  properties:
                    codes:
                      description: The response statuses after which the next member is tried. All but 403 and 404 count towards maxFails.
                      items:
                        enum:
                          - 403
                          - 404
                          - 429
                          - 500
                          - 502
                          - 503
                          - 504
                        type: integer
                      maxItems: 7
                      type: array
                    conditions:
                      description: The failures after which the next member is tried. Error and Timeout unless set.
                      items:
                        enum:
                          - Error
                          - Timeout
                          - InvalidResponse
                        type: string
                      maxItems: 3
                      type: array
                    nonIdempotent:
                      description: Whether a POST, PATCH or LOCK that has reached a member may be sent again.
                      type: boolean
                    timeout:
                      description: 'The time after which no further member is tried. Default: "30s".'
                      maxLength: 32
                      pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                      type: string
                    tries:
                      description: 'The most members to try, the first included. 1 never retries. Default: 10.'
                      maximum: 100
                      minimum: 1
                      type: integer
                  type: object
                routes:
                  description: Where requests go, by path. What no route matches goes to pool default.
                  items:
                    properties:
                      access:
                        description: Who gets in, by address. A route's list holds on top of the Balancer's.
                        properties:
                          allow:
                            description: The only addresses and ranges that get in. Everyone unless set.
                            items:
                              maxLength: 49
                              pattern: ^[0-9a-fA-F:.]+(\/[0-9]{1,3})?$
                              type: string
                            maxItems: 4096
                            minItems: 1
                            type: array
                          deny:
                            description: Addresses and ranges that never get in, even if allow has them.
                            items:
                              maxLength: 49
                              pattern: ^[0-9a-fA-F:.]+(\/[0-9]{1,3})?$
                              type: string
                            maxItems: 4096
                            minItems: 1
                            type: array
                        type: object
                        x-kubernetes-validations:
                          - message: set allow, deny or both
                            rule: has(self.allow) || has(self.deny)
                      auth:
                        description: Who gets in, by identity. A route's basic or external replaces the Balancer's of the same kind.
                        properties:
                          basic:
                            description: Asks for a name and a password.
                            properties:
                              realm:
                                description: 'The name that browsers keep the password under. Default: "Restricted".'
                                maxLength: 128
                                pattern: ^[ !#-\x5b\x5d-~]+$
                                type: string
                              secretName:
                                description: A Secret with an htpasswd file in the key auth.
                                maxLength: 253
                                pattern: ^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$
                                type: string
                            required:
                              - secretName
                            type: object
                          external:
                            description: Asks a service.
                            properties:
                              path:
                                description: 'What to GET there, with the request''s headers and without its body. Default: "/".'
                                maxLength: 1024
                                pattern: ^\/[\w.~!&'()*+,;=:@/-]*(\?[\w.~!&'()*+,;=:@/%-]+)?$
                                type: string
                              pool:
                                description: 'The pool that judges each request: 2xx admits, 401 and 403 refuse, all else is a 500.'
                                maxLength: 63
                                pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                                type: string
                              responseHeaders:
                                description: 'Headers of its answer that the backend gets. A client''s own are removed on every route. Default: [].'
                                items:
                                  maxLength: 128
                                  pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                                  type: string
                                maxItems: 16
                                type: array
                              signIn:
                                description: Where to send those who get 401.
                                properties:
                                  returnParameter:
                                    description: A query parameter, such as "rd", that tells the page which URL was asked for.
                                    maxLength: 128
                                    pattern: ^[A-Za-z0-9_.-]+$
                                    type: string
                                  url:
                                    description: The sign-in page.
                                    maxLength: 2048
                                    minLength: 1
                                    pattern: ^(https?:\/\/[A-Za-z0-9._:\x5b\x5d-]+)?(\/([!#%-;=?-\x5b\x5d-~]|\$[1-9])*)?$
                                    type: string
                                required:
                                  - url
                                type: object
                            required:
                              - pool
                            type: object
                        type: object
                        x-kubernetes-validations:
                          - message: set basic, external or both
                            rule: has(self.basic) || has(self.external)
                      buffering:
                        description: How nginx holds requests and responses.
                        properties:
                          buffers:
                            description: The memory for the body of one response.
                            properties:
                              count:
                                description: 'How many. Default: 8.'
                                maximum: 256
                                minimum: 2
                                type: integer
                              size:
                                description: 'How large each is. Default: "4Ki".'
                                maxLength: 14
                                minimum: 0
                                pattern: ^[0-9]{1,12}(Ki|Mi|Gi|k|M|G)?$
                                x-kubernetes-int-or-string: true
                            type: object
                          enabled:
                            description: 'Whether responses are read ahead of the client. Turn it off for event streams and long polls. Default: true.'
                            type: boolean
                          headerSize:
                            description: The room for the headers of a response. 4Ki unless set.
                            maxLength: 14
                            minimum: 0
                            pattern: ^[0-9]{1,12}(Ki|Mi|Gi|k|M|G)?$
                            x-kubernetes-int-or-string: true
                          maxTempFileSize:
                            description: The most of one response that is kept on disk once the buffers are full. 1Gi unless set; 0 for none.
                            maxLength: 14
                            minimum: 0
                            pattern: ^[0-9]{1,12}(Ki|Mi|Gi|k|M|G)?$
                            x-kubernetes-int-or-string: true
                          requests:
                            description: 'Whether a body is read whole before a member is chosen. If not, a begun request is never retried. Default: true.'
                            type: boolean
                        type: object
                      cache:
                        description: Stores responses, apart from every other Balancer, and reports X-Cache-Status.
                        properties:
                          bypass:
                            description: A request in which any of these is neither empty nor "0" is not answered from the cache.
                            items:
                              properties:
                                name:
                                  description: The name of the header, cookie or query parameter.
                                  maxLength: 128
                                  pattern: ^[A-Za-z0-9_.-]+$
                                  type: string
                                type:
                                  description: Which part of the request. URI is the path with the query.
                                  enum:
                                    - URI
                                    - Path
                                    - Host
                                    - ClientAddress
                                    - Header
                                    - Cookie
                                    - QueryParameter
                                  type: string
                              required:
                                - type
                              type: object
                              x-kubernetes-validations:
                                - message: set name for type Header, Cookie or QueryParameter, and for no other type
                                  rule: has(self.name) == (self.type in ['Header', 'Cookie', 'QueryParameter'])
                                - message: 'the name of a header may have only letters, digits and "-": nginx drops other request headers'
                                  rule: self.type != 'Header' || !has(self.name) || self.name.matches('^[A-Za-z0-9-]+$')
                            maxItems: 16
                            type: array
                          enabled:
                            description: 'Whether to cache. false exempts a route from the Balancer''s cache. Default: true.'
                            type: boolean
                          ignoreCacheControl:
                            description: 'Whether valid overrides Cache-Control and Expires, even "private" and "no-store". Default: false.'
                            type: boolean
                          inactive:
                            description: How long the Balancer's one cache keeps what nobody asks for. 1h or the longest of valid, unless set.
                            maxLength: 40
                            pattern: ^([0-9]{1,9}(s|m|h|d)){1,4}$
                            type: string
                          key:
                            description: What tells responses apart beside scheme, host and path. The whole query does too, unless Path or QueryParameter is listed without URI.
                            items:
                              properties:
                                name:
                                  description: The name of the header, cookie or query parameter.
                                  maxLength: 128
                                  pattern: ^[A-Za-z0-9_.-]+$
                                  type: string
                                type:
                                  description: Which part of the request. URI is the path with the query.
                                  enum:
                                    - URI
                                    - Path
                                    - Host
                                    - ClientAddress
                                    - Header
                                    - Cookie
                                    - QueryParameter
                                  type: string
                              required:
                                - type
                              type: object
                              x-kubernetes-validations:
                                - message: set name for type Header, Cookie or QueryParameter, and for no other type
                                  rule: has(self.name) == (self.type in ['Header', 'Cookie', 'QueryParameter'])
                                - message: 'the name of a header may have only letters, digits and "-": nginx drops other request headers'
                                  rule: self.type != 'Header' || !has(self.name) || self.name.matches('^[A-Za-z0-9-]+$')
                            maxItems: 8
                            type: array
                          lock:
                            description: 'Whether simultaneous misses of one key wait for a single request. Default: false.'
                            type: boolean
                          lockTimeout:
                            description: 'How long they wait before they ask the pool themselves. Default: "5s".'
                            maxLength: 32
                            pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                            type: string
                          methods:
                            description: GET and HEAD are always cached. With POST, the body is part of the key.
                            items:
                              enum:
                                - GET
                                - HEAD
                                - POST
                              type: string
                            maxItems: 3
                            type: array
                          minUses:
                            description: 'The requests for a key after which its response is stored. Default: 1.'
                            maximum: 1000
                            minimum: 1
                            type: integer
                          noStore:
                            description: The response to a request in which any of these is neither empty nor "0" is not stored.
                            items:
                              properties:
                                name:
                                  description: The name of the header, cookie or query parameter.
                                  maxLength: 128
                                  pattern: ^[A-Za-z0-9_.-]+$
                                  type: string
                                type:
                                  description: Which part of the request. URI is the path with the query.
                                  enum:
                                    - URI
                                    - Path
                                    - Host
                                    - ClientAddress
                                    - Header
                                    - Cookie
                                    - QueryParameter
                                  type: string
                              required:
                                - type
                              type: object
                              x-kubernetes-validations:
                                - message: set name for type Header, Cookie or QueryParameter, and for no other type
                                  rule: has(self.name) == (self.type in ['Header', 'Cookie', 'QueryParameter'])
                                - message: 'the name of a header may have only letters, digits and "-": nginx drops other request headers'
                                  rule: self.type != 'Header' || !has(self.name) || self.name.matches('^[A-Za-z0-9-]+$')
                            maxItems: 16
                            type: array
                          purge:
                            description: Lets the method PURGE remove one URL, or all below a path that ends in "*".
                            properties:
                              allow:
                                description: The clients that may purge.
                                items:
                                  maxLength: 49
                                  pattern: ^[0-9a-fA-F:.]+(\/[0-9]{1,3})?$
                                  type: string
                                maxItems: 256
                                minItems: 1
                                type: array
                            required:
                              - allow
                            type: object
                          shareAuthorized:
                            description: 'Whether requests with Authorization, a client certificate or external auth use the cache too. Default: false.'
                            type: boolean
                          size:
                            description: The most disk space for the Balancer's one cache. 256Mi unless set, within the operator's limit.
                            maxLength: 14
                            minimum: 0
                            pattern: ^[0-9]{1,12}(Ki|Mi|Gi|k|M|G)?$
                            x-kubernetes-int-or-string: true
                          slice:
                            description: Fetches and stores large files in byte ranges of this size. The backend must support Range.
                            maxLength: 14
                            minimum: 0
                            pattern: ^[0-9]{1,12}(Ki|Mi|Gi|k|M|G)?$
                            x-kubernetes-int-or-string: true
                          staleOnError:
                            description: 'Whether an expired response is served when the pool fails or answers 500, 502, 503 or 504. Default: false.'
                            type: boolean
                          staleWhileUpdating:
                            description: 'Whether an expired response is served at once while a fresh one is fetched. With slice, the request that fetches it waits. Default: false.'
                            type: boolean
                          stripSetCookie:
                            description: 'Whether Set-Cookie is removed from responses, so that they can be stored. Default: false.'
                            type: boolean
                          valid:
                            description: Lifetimes for responses that state none in Cache-Control or Expires. Others of those are not stored.
                            items:
                              properties:
                                codes:
                                  description: 'The statuses. Default: [200,301,302].'
                                  items:
                                    maximum: 599
                                    minimum: 200
                                    type: integer
                                  maxItems: 32
                                  minItems: 1
                                  type: array
                                for:
                                  description: How long they stay fresh.
                                  maxLength: 40
                                  pattern: ^([0-9]{1,9}(s|m|h|d)){1,4}$
                                  type: string
                              required:
                                - for
                              type: object
                            maxItems: 16
                            type: array
                        type: object
                      compression:
                        description: Compresses responses with gzip. {} takes the defaults.
                        properties:
                          gunzip:
                            description: 'Whether a backend''s gzip is unpacked for clients that do not take it. Default: false.'
                            type: boolean
                          gzip:
                            description: 'Whether responses are compressed as they are sent. Default: true.'
                            type: boolean
                          level:
                            description: 'From 1, the fastest, to 9, the smallest. Default: 4.'
                            maximum: 9
                            minimum: 1
                            type: integer
                          minLength:
                            description: 'Responses known to be shorter stay as they are. Default: "1Ki".'
                            maxLength: 14
                            minimum: 0
                            pattern: ^[0-9]{1,12}(Ki|Mi|Gi|k|M|G)?$
                            x-kubernetes-int-or-string: true
                          precompressed:
                            description: 'Whether a static route sends FILE.gz in place of FILE. Default: true.'
                            type: boolean
                          proxied:
                            description: 'Which responses are compressed when the request has a Via header. [] for none. Default: ["Any"].'
                            items:
                              enum:
                                - Any
                                - Expired
                                - NoCache
                                - NoStore
                                - Private
                                - NoLastModified
                                - NoETag
                                - Auth
                              type: string
                            maxItems: 8
                            type: array
                          types:
                            description: 'The types to compress beside text/html. Default: ["application/javascript","application/json","application/wasm","application/xml","image/svg+xml","text/css","text/javascript","text/plain","text/xml"].'
                            items:
                              maxLength: 46
                              pattern: ^(\*|[a-z]+\/[a-z0-9][a-z0-9.+-]*)$
                              type: string
                            maxItems: 64
                            type: array
                        type: object
                      connectionLimit:
                        description: Limits each client's connections. A route's limit holds on top of the Balancer's.
                        properties:
                          connections:
                            description: The most that one client address may have open on each replica. HTTP counts requests in progress.
                            maximum: 65535
                            minimum: 1
                            type: integer
                        required:
                          - connections
                        type: object
                      cors:
                        description: Answers preflights and writes the Access-Control headers, in place of the backend's.
                        properties:
                          allowCredentials:
                            description: 'Whether they may send cookies and passwords. Default: false.'
                            type: boolean
                          allowHeaders:
                            description: The request headers that they may send. Any unless set.
                            items:
                              maxLength: 128
                              pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                              type: string
                            maxItems: 64
                            type: array
                          allowMethods:
                            description: 'The methods that they may use. Default: ["GET","HEAD","POST","PUT","PATCH","DELETE"].'
                            items:
                              maxLength: 32
                              pattern: ^[A-Z][A-Z-]*$
                              type: string
                            maxItems: 32
                            minItems: 1
                            type: array
                          allowOrigins:
                            description: The sites whose scripts may read responses.
                            items:
                              maxLength: 270
                              pattern: ^(\*|[a-z][a-z0-9+.-]*:\/\/((\*\.)?[a-z0-9_]([a-z0-9_.-]*[a-z0-9])?|\[[0-9a-f:]+\])(:[0-9]{1,5})?)$
                              type: string
                            maxItems: 128
                            minItems: 1
                            type: array
                          exposeHeaders:
                            description: 'Further response headers that they may read. Default: [].'
                            items:
                              maxLength: 128
                              pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                              type: string
                            maxItems: 64
                            type: array
                          maxAge:
                            description: 'How long a browser may remember a preflight. Default: "10m".'
                            maxLength: 40
                            pattern: ^([0-9]{1,9}(s|m|h|d)){1,4}$
                            type: string
                        required:
                          - allowOrigins
                        type: object
                      errorPages:
                        description: Own pages for error statuses. A route's page replaces the Balancer's for the same status.
                        properties:
                          interceptBackends:
                            description: Whether a backend's own responses with these statuses are replaced too. They are unless set.
                            type: boolean
                          pages:
                            description: 'The pages. Default: [].'
                            items:
                              properties:
                                body:
                                  description: The page.
                                  maxLength: 16384
                                  minLength: 1
                                  pattern: ^[^\x00-\x08\x0b\x0c\x0e-\x1f\x7f]*$
                                  type: string
                                codes:
                                  description: The statuses that get this page. The status itself is kept.
                                  items:
                                    maximum: 599
                                    minimum: 400
                                    type: integer
                                  maxItems: 64
                                  minItems: 1
                                  type: array
                                configMap:
                                  description: Where the page is.
                                  properties:
                                    key:
                                      description: The key. While it is missing, nginx's own page stands in.
                                      maxLength: 253
                                      pattern: ^\w[\w.-]*$
                                      type: string
                                    name:
                                      description: The name of the ConfigMap.
                                      maxLength: 253
                                      pattern: ^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$
                                      type: string
                                  required:
                                    - name
                                    - key
                                  type: object
                                contentType:
                                  description: 'The type of the page. Default: "text/html".'
                                  maxLength: 128
                                  pattern: ^[a-z]+\/[A-Za-z0-9][\w.+-]*$
                                  type: string
                              required:
                                - codes
                              type: object
                              x-kubernetes-validations:
                                - message: set exactly one of body and configMap
                                  rule: '(has(self.body) ? 1 : 0) + (has(self.configMap) ? 1 : 0) == 1'
                            maxItems: 32
                            type: array
                        type: object
                      expires:
                        description: How long browsers may keep a successful response, whatever the backend says. 0s makes them ask each time.
                        maxLength: 40
                        pattern: ^([0-9]{1,9}(s|m|h|d)){1,4}$
                        type: string
                      headers:
                        description: Sets and removes headers. A route's changes are made after the Balancer's.
                        properties:
                          request:
                            description: Changes to what the backend gets.
                            properties:
                              remove:
                                description: 'Headers to take away. Default: [].'
                                items:
                                  maxLength: 128
                                  pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                                  type: string
                                maxItems: 64
                                type: array
                              set:
                                description: 'Headers to add, in place of any of the same name. Default: [].'
                                items:
                                  properties:
                                    name:
                                      description: The name of the header.
                                      maxLength: 128
                                      pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                                      type: string
                                    value:
                                      description: Its value, as literal text.
                                      maxLength: 3500
                                      minLength: 1
                                      pattern: ^[^\x00-\x1f\x7f]*$
                                      type: string
                                  required:
                                    - name
                                    - value
                                  type: object
                                maxItems: 64
                                type: array
                            type: object
                          response:
                            description: Changes to what the client gets, whatever the status.
                            properties:
                              remove:
                                description: 'Headers to take away. Default: [].'
                                items:
                                  maxLength: 128
                                  pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                                  type: string
                                maxItems: 64
                                type: array
                              set:
                                description: 'Headers to add, in place of any of the same name. Default: [].'
                                items:
                                  properties:
                                    name:
                                      description: The name of the header.
                                      maxLength: 128
                                      pattern: ^[A-Za-z0-9][A-Za-z0-9_-]*$
                                      type: string
                                    value:
                                      description: Its value, as literal text.
                                      maxLength: 3500
                                      minLength: 1
                                      pattern: ^[^\x00-\x1f\x7f]*$
                                      type: string
                                  required:
                                    - name
                                    - value
                                  type: object
                                maxItems: 64
                                type: array
                            type: object
                        type: object
                      hotlink:
                        description: Answers 403 when another site's page is the Referer. {} allows only this site.
                        properties:
                          allowMissing:
                            description: 'Whether a request that names no web page as its Referer gets in. Default: true.'
                            type: boolean
                          referrers:
                            description: 'The hosts whose pages may link here, beside the host that is asked for. Default: [].'
                            items:
                              maxLength: 254
                              pattern: ^(\*\.)?[^\x00-,/:-@[-^`{-\x7f]+$
                              type: string
                            maxItems: 256
                            type: array
                        type: object
                      maxBodySize:
                        description: 'The largest request body: 1Mi unless set, and any size for gRPC. 0 is no limit.'
                        maxLength: 14
                        minimum: 0
                        pattern: ^[0-9]{1,12}(Ki|Mi|Gi|k|M|G)?$
                        x-kubernetes-int-or-string: true
                      path:
                        description: What the decoded path of a request must match.
                        maxLength: 1024
                        minLength: 1
                        pattern: ^[^\x00-\x1f\x7f]*$
                        type: string
                      pathType:
                        description: 'Prefix matches whole segments. Exact routes are tried first, then Regex routes in order, then the longest Prefix. Default: "Prefix".'
                        enum:
                          - Prefix
                          - Exact
                          - Regex
                        type: string
                      pool:
                        description: The pool that gets the requests. Pool default unless set.
                        maxLength: 63
                        pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                        type: string
                      rateLimit:
                        description: Answers 429 to a client that asks too often. A route's limit holds on top of the Balancer's.
                        properties:
                          burst:
                            description: How many may come at once after a pause. As many as requests unless set.
                            maximum: 1000000
                            minimum: 1
                            type: integer
                          key:
                            description: 'What tells clients apart: their address unless set. Requests that lack the key count as one client.'
                            items:
                              properties:
                                name:
                                  description: The name of the header, cookie or query parameter.
                                  maxLength: 128
                                  pattern: ^[A-Za-z0-9_.-]+$
                                  type: string
                                type:
                                  description: Which part of the request. URI is the path with the query.
                                  enum:
                                    - URI
                                    - Path
                                    - Host
                                    - ClientAddress
                                    - Header
                                    - Cookie
                                    - QueryParameter
                                  type: string
                              required:
                                - type
                              type: object
                              x-kubernetes-validations:
                                - message: set name for type Header, Cookie or QueryParameter, and for no other type
                                  rule: has(self.name) == (self.type in ['Header', 'Cookie', 'QueryParameter'])
                                - message: 'the name of a header may have only letters, digits and "-": nginx drops other request headers'
                                  rule: self.type != 'Header' || !has(self.name) || self.name.matches('^[A-Za-z0-9-]+$')
                            maxItems: 4
                            minItems: 1
                            type: array
                          per:
                            description: 'The period. Default: "Second".'
                            enum:
                              - Second
                              - Minute
                            type: string
                          requests:
                            description: How many requests a client may make in each period, on each replica.
                            maximum: 1000000
                            minimum: 1
                            type: integer
                        required:
                          - requests
                        type: object
                      redirect:
                        description: Answers with a redirect.
                        properties:
                          code:
                            description: 'The status. Default: 302.'
                            enum:
                              - 301
                              - 302
                              - 303
                              - 307
                              - 308
                            type: integer
                          keepPath:
                            description: 'Appends what follows a Prefix route''s path. Default: false.'
                            type: boolean
                          keepQuery:
                            description: 'Appends the request''s query. Default: true.'
                            type: boolean
                          url:
                            description: 'Where to: a URL or a path. On a Regex route, $1 to $9 stand for its groups.'
                            maxLength: 2048
                            minLength: 1
                            pattern: ^(https?:\/\/[A-Za-z0-9._:\x5b\x5d-]+)?(\/([!#%-;=?-\x5b\x5d-~]|\$[1-9])*)?$
                            type: string
                        required:
                          - url
                        type: object
                      respond:
                        description: Answers with a fixed response.
                        properties:
                          body:
                            description: The body, sent as UTF-8. An error status without one gets its error page.
                            maxLength: 16384
                            pattern: ^[^\x00-\x08\x0b\x0c\x0e-\x1f\x7f]*$
                            type: string
                          contentType:
                            description: 'The type of the body. Default: "text/plain".'
                            maxLength: 128
                            pattern: ^[a-z]+\/[A-Za-z0-9][\w.+-]*$
                            type: string
                          status:
                            description: 'The status. Default: 200.'
                            maximum: 599
                            minimum: 200
                            type: integer
                        type: object
                      rewrite:
                        description: Changes the path that the pool gets. The query stays.
                        properties:
                          path:
                            description: Replaces the whole path. On a Regex route, $1 to $9 stand for its groups.
                            maxLength: 1024
                            pattern: ^\/([\w.~!&'()*+,;=:@/-]|\$[1-9])*$
                            type: string
                          prefix:
                            description: Replaces the path of a Prefix route and keeps what follows. "/" strips it.
                            maxLength: 1024
                            pattern: ^\/([\w.~!&'()*+,;=:@/-]|\$[1-9])*$
                            type: string
                        type: object
                        x-kubernetes-validations:
                          - message: set exactly one of prefix and path
                            rule: '(has(self.prefix) ? 1 : 0) + (has(self.path) ? 1 : 0) == 1'
                      static:
                        description: Answers with files. A Prefix route's path is not part of their names.
                        properties:
                          configMapName:
                            description: A ConfigMap whose keys are the files.
                            maxLength: 253
                            pattern: ^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$
                            type: string
                          fallback:
                            description: The file that answers for all that do not exist, as a single-page application needs.
                            maxLength: 253
                            pattern: ^\w[\w.-]*$
                            type: string
                          folder:
                            description: A folder at or below one of the operator's --static-roots.
                            maxLength: 1024
                            pattern: ^(\/\.?[\w@+-][\w.@+-]*)+$
                            type: string
                          index:
                            description: 'The file that stands for a folder. Default: "index.html".'
                            maxLength: 253
                            pattern: ^\w[\w.-]*$
                            type: string
                        type: object
                        x-kubernetes-validations:
                          - message: set exactly one of configMapName and folder
                            rule: '(has(self.configMapName) ? 1 : 0) + (has(self.folder) ? 1 : 0) == 1'
                      timeouts:
                        description: Each one given replaces the pool's, for this route.
                        properties:
                          connect:
                            description: How long connecting to a member may take. 5s unless set.
                            maxLength: 32
                            pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                            type: string
                          read:
                            description: How long a member may stay silent, also on a WebSocket. Unless set, 1h for HTTP and gRPC and 1m for the other backend protocols.
                            maxLength: 32
                            pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                            type: string
                          send:
                            description: How long a member may take to accept more of a request. 1m unless set.
                            maxLength: 32
                            pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                            type: string
                        type: object
                      without:
                        description: The settings that this route does not take from the Balancer.
                        items:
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
                          type: string
                        maxItems: 32
                        type: array
                    required:
                      - path
                    type: object
                    x-kubernetes-validations:
                      - message: path must start with "/", unless pathType is Regex
                        rule: (has(self.pathType) && self.pathType == 'Regex') || self.path.startsWith('/')
                      - message: 'path must not contain "//": repeated slashes in a request are merged before it is matched'
                        rule: (has(self.pathType) && self.pathType == 'Regex') || !self.path.contains('//')
                      - message: set at most one of pool, redirect, respond and static
                        rule: '(has(self.pool) ? 1 : 0) + (has(self.redirect) ? 1 : 0) + (has(self.respond) ? 1 : 0) + (has(self.static) ? 1 : 0) <= 1'
                      - message: rewrite is for routes to a pool; remove it
                        rule: '!has(self.rewrite) || !(has(self.redirect) || has(self.respond) || has(self.static))'
                      - message: cache is for routes to a pool; remove it
                        rule: '!has(self.cache) || !(has(self.redirect) || has(self.respond) || has(self.static))'
                      - message: buffering is for routes to a pool; remove it
                        rule: '!has(self.buffering) || !(has(self.redirect) || has(self.respond) || has(self.static))'
                      - message: timeouts is for routes to a pool; remove it
                        rule: '!has(self.timeouts) || !(has(self.redirect) || has(self.respond) || has(self.static))'
                      - message: rewrite.prefix needs pathType Prefix; use rewrite.path
                        rule: (!has(self.pathType) || self.pathType == 'Prefix') || !has(self.rewrite) || !has(self.rewrite.prefix)
                      - message: redirect.keepPath needs pathType Prefix; on a Regex route, put $1 into redirect.url
                        rule: (!has(self.pathType) || self.pathType == 'Prefix') || !has(self.redirect) || !has(self.redirect.keepPath) || !self.redirect.keepPath
                  maxItems: 256
                  type: array
                scgi:
                  description: For backendProtocol SCGI.
                  properties:
                    params:
                      description: Parameters beyond or instead of the usual CGI ones.
                      items:
                        properties:
                          name:
                            description: The name of the parameter.
                            maxLength: 128
                            pattern: ^[A-Z][A-Z0-9_]*$
                            type: string
                          value:
                            description: Its value, as literal text.
                            maxLength: 1024
                            pattern: ^[^\x00-\x1f\x7f]*$
                            type: string
                        required:
                          - name
                          - value
                        type: object
                      maxItems: 64
                      type: array
                  type: object
                sendProxyProtocol:
                  description: Starts each connection to a member with a PROXY protocol version 1 header, for the client's address.
                  type: boolean
                sessionAffinity:
                  description: Keeps a session on one member. The algorithm places new sessions.
                  properties:
                    cookie:
                      description: Evenkeel sets a cookie that names the member.
                      properties:
                        domain:
                          description: The Domain attribute. Without it the cookie goes to one host only.
                          maxLength: 254
                          pattern: ^\.?[A-Za-z0-9]([A-Za-z0-9.-]*[A-Za-z0-9])?$
                          type: string
                        expires:
                          description: How long the cookie lasts after each response. Until the browser closes, unless set.
                          maxLength: 40
                          pattern: ^([0-9]{1,9}(s|m|h|d)){1,4}$
                          type: string
                        httpOnly:
                          description: 'Hide the cookie from scripts. Default: true.'
                          type: boolean
                        name:
                          description: 'The name of the cookie. Default: "evenkeel".'
                          maxLength: 128
                          pattern: ^[A-Za-z0-9_.-]+$
                          type: string
                        path:
                          description: 'The Path attribute. Default: "/".'
                          maxLength: 256
                          pattern: ^\/[A-Za-z0-9_.~%/-]*$
                          type: string
                        sameSite:
                          description: The SameSite attribute.
                          enum:
                            - Strict
                            - Lax
                            - None
                          type: string
                        secure:
                          description: 'Have browsers send the cookie over HTTPS only. Default: false.'
                          type: boolean
                      type: object
                      x-kubernetes-validations:
                        - message: browsers drop a cookie with sameSite None unless it is secure; set secure to true
                          rule: '!has(self.sameSite) || self.sameSite != ''None'' || (has(self.secure) && self.secure)'
                    learn:
                      description: Each replica remembers which member set the application's session cookie.
                      properties:
                        cookie:
                          description: The name of the application's session cookie.
                          maxLength: 128
                          pattern: ^[A-Za-z0-9_.-]+$
                          type: string
                        maxSessions:
                          description: 'Sessions to make room for. When there is no more room, the least recently used is forgotten. Default: 50000.'
                          maximum: 1000000
                          minimum: 1000
                          type: integer
                        timeout:
                          description: 'How long an unused session is remembered. Default: "1h".'
                          maxLength: 32
                          pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                          type: string
                      required:
                        - cookie
                      type: object
                    route:
                      description: The application's session id is, or ends in a dot and, the route of a BackendServer.
                      properties:
                        cookie:
                          description: The cookie that carries the route, such as JSESSIONID.
                          maxLength: 128
                          pattern: ^[A-Za-z0-9_.-]+$
                          type: string
                        parameter:
                          description: The query or ;path parameter that carries the route, such as jsessionid. The cookie comes first.
                          maxLength: 128
                          pattern: ^[A-Za-z0-9_.-]+$
                          type: string
                      type: object
                      x-kubernetes-validations:
                        - message: set cookie, parameter or both
                          rule: has(self.cookie) || has(self.parameter)
                  type: object
                  x-kubernetes-validations:
                    - message: set exactly one of cookie, route and learn
                      rule: '(has(self.cookie) ? 1 : 0) + (has(self.route) ? 1 : 0) + (has(self.learn) ? 1 : 0) == 1'
                slowStart:
                  description: The time over which a new or recovered member climbs to its weight.
                  maxLength: 32
                  pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                  type: string
                sourceAddress:
                  description: The address of nginx's machine from which connections to members are made.
                  maxLength: 45
                  pattern: ^[0-9a-fA-F:.]+$
                  type: string
                timeouts:
                  description: How long to wait for a member.
                  properties:
                    connect:
                      description: How long connecting to a member may take. 5s unless set.
                      maxLength: 32
                      pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                      type: string
                    idle:
                      description: How long a stream may carry nothing in either direction. Unless set, 1h, and 30s for UDP.
                      maxLength: 32
                      pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                      type: string
                    read:
                      description: How long a member may stay silent, also on a WebSocket. Unless set, 1h for HTTP and gRPC and 1m for the other backend protocols.
                      maxLength: 32
                      pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                      type: string
                    send:
                      description: How long a member may take to accept more of a request. 1m unless set.
                      maxLength: 32
                      pattern: ^[1-9][0-9]{0,5}(ms|s|m|h|d)([0-9]{1,6}(ms|s|m|h|d)){0,3}$
                      type: string
                  type: object
                tls:
                  description: The certificate and TLS settings. HTTP/2 is on.
                  properties:
                    clientCertificates:
                      description: Has clients prove who they are.
                      properties:
                        depth:
                          description: 'The most intermediate authorities in a chain. Default: 3.'
                          maximum: 10
                          minimum: 1
                          type: integer
                        forwardCertificate:
                          description: 'Whether backends get the whole certificate in X-Client-Certificate, as percent-encoded PEM. Default: false.'
                          type: boolean
                        mode:
                          description: 'Optional also lets in clients that show none. One that does not verify is always refused. Default: "Required".'
                          enum:
                            - Required
                            - Optional
                          type: string
                        secretName:
                          description: A Secret with the authorities to trust in ca.crt.
                          maxLength: 253
                          pattern: ^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$
                          type: string
                      required:
                        - secretName
                      type: object
                    hsts:
                      description: Tells browsers to use only HTTPS. {} takes the defaults.
                      properties:
                        includeSubdomains:
                          description: 'Whether it holds for all names below these too. Default: false.'
                          type: boolean
                        maxAge:
                          description: 'How long browsers remember it. 0s makes them forget. Default: "365d".'
                          maxLength: 40
                          pattern: ^([0-9]{1,9}(s|m|h|d)){1,4}$
                          type: string
                        preload:
                          description: 'Whether browsers'' built-in lists may take the name. Default: false.'
                          type: boolean
                      type: object
                    profile:
                      description: 'Modern is TLS 1.3 only. Recommended adds TLS 1.2 with forward-secret AEAD ciphers. Legacy adds TLS 1.0, 1.1 and CBC ciphers. Default: "Recommended".'
                      enum:
                        - Modern
                        - Recommended
                        - Legacy
                      type: string
                    redirect:
                      description: Redirects plain HTTP for the same hostnames to HTTPS. {} takes the defaults.
                      properties:
                        code:
                          description: 'The status of the redirect. Default: 308.'
                          enum:
                            - 301
                            - 302
                            - 307
                            - 308
                          type: integer
                        port:
                          description: 'The plain HTTP port to listen on. Default: 80.'
                          maximum: 65535
                          minimum: 1
                          type: integer
                        toPort:
                          description: The port in the new URL, where clients reach HTTPS on another than the Balancer's.
                          maximum: 65535
                          minimum: 1
                          type: integer
                      type: object
                    secretName:
                      description: A Secret with the certificate chain in tls.crt and its key in tls.key. A renewal is picked up by itself.
                      maxLength: 253
                      pattern: ^[a-z0-9]([-a-z0-9.]*[a-z0-9])?$
                      type: string
                  required:
                    - secretName
                  type: object
                udp:
                  description: Where a UDP session ends.
                  properties:
                    requests:
                      description: The datagrams of one client after which a member is chosen anew. All of a session's unless set.
                      maximum: 1000000
                      minimum: 1
                      type: integer
                    responses:
                      description: The datagrams that a member sends for each one it gets. The session ends once all have come. Unless set, it ends at timeouts.idle.
                      maximum: 1000000
                      minimum: 0
                      type: integer
                  type: object
                uwsgi:
                  description: For backendProtocol UWSGI.
                  properties:
                    modifier1:
                      description: 'The plugin that takes requests: 0 Python, 5 PSGI, 6 Lua, 7 Rack, 8 JVM, 9 CGI or 14 PHP. Default: 0.'
                      enum:
                        - 0
                        - 5
                        - 6
                        - 7
                        - 8
                        - 9
                        - 14
                      type: integer
                    params:
                      description: Parameters beyond or instead of the usual CGI ones.
                      items:
                        properties:
                          name:
                            description: The name of the parameter.
                            maxLength: 128
                            pattern: ^[A-Z][A-Z0-9_]*$
                            type: string
                          value:
                            description: Its value, as literal text.
                            maxLength: 1024
                            pattern: ^[^\x00-\x1f\x7f]*$
                            type: string
                        required:
                          - name
                          - value
                        type: object
                      maxItems: 64
                      type: array
                  type: object
              type: object
              x-kubernetes-validations:
                - message: only HTTP and HTTPS have a default port; set port
                  rule: 'has(self.port) || (has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS'']'
                - message: protocol HTTPS or TLS needs tls.secretName, the Secret with the certificate
                  rule: 'has(self.tls) || !((has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTPS'', ''TLS''])'
                - message: tls.redirect.port is the plain HTTP port and must differ from port
                  rule: '!has(self.tls) || !has(self.tls.redirect) || (has(self.tls.redirect.port) ? self.tls.redirect.port : 80) != (has(self.port) ? self.port : 443)'
                - message: hostnames applies only to protocol HTTP, HTTPS, TLS or TLSPassthrough; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS'', ''TLS'', ''TLSPassthrough''] || !(has(self.hostnames))'
                - message: acceptProxyProtocol applies only to protocol HTTP, HTTPS, TCP, TLS or TLSPassthrough; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS'', ''TCP'', ''TLS'', ''TLSPassthrough''] || !(has(self.acceptProxyProtocol))'
                - message: tls applies only to protocol HTTPS or TLS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTPS'', ''TLS''] || !(has(self.tls))'
                - message: tls.redirect applies only to protocol HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTPS''] || !(has(self.tls) && has(self.tls.redirect))'
                - message: tls.hsts applies only to protocol HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTPS''] || !(has(self.tls) && has(self.tls.hsts))'
                - message: tls.clientCertificates.forwardCertificate applies only to protocol HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTPS''] || !(has(self.tls) && has(self.tls.clientCertificates) && has(self.tls.clientCertificates.forwardCertificate))'
                - message: routes applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.routes))'
                - message: pools[].sessionAffinity applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.pools) && self.pools.exists(item5, has(item5.sessionAffinity)))'
                - message: pools[].keepAlive applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.pools) && self.pools.exists(item5, has(item5.keepAlive)))'
                - message: pools[].backendProtocol applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.pools) && self.pools.exists(item5, has(item5.backendProtocol)))'
                - message: pools[].fastCGI applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.pools) && self.pools.exists(item5, has(item5.fastCGI)))'
                - message: pools[].uwsgi applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.pools) && self.pools.exists(item5, has(item5.uwsgi)))'
                - message: pools[].scgi applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.pools) && self.pools.exists(item5, has(item5.scgi)))'
                - message: pools[].memcached applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.pools) && self.pools.exists(item5, has(item5.memcached)))'
                - message: pools[].backendTLS applies only to protocol HTTP, HTTPS, TCP or TLS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS'', ''TCP'', ''TLS''] || !(has(self.pools) && self.pools.exists(item5, has(item5.backendTLS)))'
                - message: pools[].timeouts.read applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.pools) && self.pools.exists(item5, has(item5.timeouts) && has(item5.timeouts.read)))'
                - message: pools[].timeouts.send applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.pools) && self.pools.exists(item5, has(item5.timeouts) && has(item5.timeouts.send)))'
                - message: pools[].timeouts.idle applies only to protocol TCP, UDP, TLS or TLSPassthrough; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''TCP'', ''UDP'', ''TLS'', ''TLSPassthrough''] || !(has(self.pools) && self.pools.exists(item5, has(item5.timeouts) && has(item5.timeouts.idle)))'
                - message: pools[].retries.conditions applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.pools) && self.pools.exists(item5, has(item5.retries) && has(item5.retries.conditions)))'
                - message: pools[].retries.codes applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.pools) && self.pools.exists(item5, has(item5.retries) && has(item5.retries.codes)))'
                - message: pools[].retries.nonIdempotent applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.pools) && self.pools.exists(item5, has(item5.retries) && has(item5.retries.nonIdempotent)))'
                - message: pools[].queue applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.pools) && self.pools.exists(item5, has(item5.queue)))'
                - message: pools[].udp applies only to protocol UDP; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''UDP''] || !(has(self.pools) && self.pools.exists(item5, has(item5.udp)))'
                - message: pools[].sendProxyProtocol applies only to protocol TCP, TLS or TLSPassthrough; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''TCP'', ''TLS'', ''TLSPassthrough''] || !(has(self.pools) && self.pools.exists(item5, has(item5.sendProxyProtocol)))'
                - message: pools[].connectionPinning applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.pools) && self.pools.exists(item5, has(item5.connectionPinning)))'
                - message: sessionAffinity applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.sessionAffinity))'
                - message: keepAlive applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.keepAlive))'
                - message: backendProtocol applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.backendProtocol))'
                - message: fastCGI applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.fastCGI))'
                - message: uwsgi applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.uwsgi))'
                - message: scgi applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.scgi))'
                - message: memcached applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.memcached))'
                - message: backendTLS applies only to protocol HTTP, HTTPS, TCP or TLS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS'', ''TCP'', ''TLS''] || !(has(self.backendTLS))'
                - message: timeouts.read applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.timeouts) && has(self.timeouts.read))'
                - message: timeouts.send applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.timeouts) && has(self.timeouts.send))'
                - message: timeouts.idle applies only to protocol TCP, UDP, TLS or TLSPassthrough; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''TCP'', ''UDP'', ''TLS'', ''TLSPassthrough''] || !(has(self.timeouts) && has(self.timeouts.idle))'
                - message: retries.conditions applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.retries) && has(self.retries.conditions))'
                - message: retries.codes applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.retries) && has(self.retries.codes))'
                - message: retries.nonIdempotent applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.retries) && has(self.retries.nonIdempotent))'
                - message: queue applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.queue))'
                - message: udp applies only to protocol UDP; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''UDP''] || !(has(self.udp))'
                - message: sendProxyProtocol applies only to protocol TCP, TLS or TLSPassthrough; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''TCP'', ''TLS'', ''TLSPassthrough''] || !(has(self.sendProxyProtocol))'
                - message: connectionPinning applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.connectionPinning))'
                - message: rateLimit applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.rateLimit))'
                - message: auth applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.auth))'
                - message: hotlink applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.hotlink))'
                - message: maxBodySize applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.maxBodySize))'
                - message: headers applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.headers))'
                - message: cors applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.cors))'
                - message: expires applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.expires))'
                - message: compression applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.compression))'
                - message: errorPages applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.errorPages))'
                - message: cache applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.cache))'
                - message: buffering applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.buffering))'
            status:
              default:
                observedGeneration: -1
              description: What the controller observed.
              properties:
                addresses:
                  description: Where clients reach this Balancer.
                  items:
                    properties:
                      type:
                        description: The kind of address.
                        enum:
                          - IPAddress
                          - Hostname
                        type: string
                      value:
                        description: The address.
                        type: string
                    required:
                      - type
                      - value
                    type: object
                  type: array
                certificate:
                  description: The certificate being served.
                  properties:
                    dnsNames:
                      description: The names that the certificate is valid for.
                      items:
                        type: string
                      type: array
                    fingerprint:
                      description: SHA-256 of the certificate, as colon-separated hexadecimal.
                      type: string
                    notAfter:
                      description: When the certificate expires.
                      format: date-time
                      type: string
                  required:
                    - dnsNames
                    - fingerprint
                    - notAfter
                  type: object
                conditions:
                  description: What the controller observed. Ready=True means that a request sent now is served.
                  items:
                    properties:
                      lastTransitionTime:
                        description: When `status` last changed.
                        format: date-time
                        type: string
                      message:
                        description: The cause and its fix, for people.
                        type: string
                      observedGeneration:
                        description: The generation of the spec that this condition is about.
                        type: integer
                      reason:
                        description: The cause, as one CamelCase word for programs.
                        type: string
                      status:
                        description: Whether the condition holds.
                        enum:
                          - "True"
                          - "False"
                          - Unknown
                        type: string
                      type:
                        description: Accepted, ResolvedRefs, Programmed, Ready, Stalled or Published.
                        type: string
                    required:
                      - type
                      - status
                      - reason
                      - message
                      - observedGeneration
                      - lastTransitionTime
                    type: object
                  type: array
                  x-kubernetes-list-map-keys:
                    - type
                  x-kubernetes-list-type: map
                members:
                  description: The members of all pools.
                  properties:
                    ready:
                      description: How many can take new requests.
                      type: integer
                    total:
                      description: How many there are.
                      type: integer
                  required:
                    - ready
                    - total
                  type: object
                observedGeneration:
                  default: -1
                  description: The generation of the spec that this status is about.
                  type: integer
                port:
                  description: The port being served, with the default applied.
                  type: integer
                protocol:
                  description: The protocol being served, with the default applied.
                  type: string
              type: object
          required:
            - spec
          type: object
      served: true
      storage: true
      subresources:
        status: {}
