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
                className:
                  description: 'Which install serves this Balancer: the one with this --class. Default: "evenkeel".'
                  maxLength: 63
                  pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                  type: string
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
                hostnames:
                  description: Exact names, or *.example.com for any name below it. Balancers share a port by hostname; one with none gets what no other claims.
                  items:
                    maxLength: 254
                    pattern: ^(\*\.)?[^\x00-,/:-@[-^`{-\x7f]+$
                    type: string
                  maxItems: 10000
                  type: array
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
                      name:
                        description: The name of the pool.
                        maxLength: 63
                        pattern: ^[a-z0-9]([-a-z0-9]*[a-z0-9])?$
                        type: string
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
                    required:
                      - name
                    type: object
                  maxItems: 64
                  type: array
                  x-kubernetes-list-map-keys:
                    - name
                  x-kubernetes-list-type: map
                port:
                  description: 'The port to listen on: 80 for HTTP and 443 for HTTPS unless set.'
                  maximum: 65535
                  minimum: 1
                  type: integer
                protocol:
                  description: 'What clients speak. Default: "HTTP".'
                  enum:
                    - HTTP
                    - HTTPS
                  type: string
                routes:
                  description: Where requests go, by path. What no route matches goes to pool default.
                  items:
                    properties:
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
                    required:
                      - path
                    type: object
                    x-kubernetes-validations:
                      - message: path must start with "/", unless pathType is Regex
                        rule: (has(self.pathType) && self.pathType == 'Regex') || self.path.startsWith('/')
                      - message: 'path must not contain "//": repeated slashes in a request are merged before it is matched'
                        rule: (has(self.pathType) && self.pathType == 'Regex') || !self.path.contains('//')
                  maxItems: 256
                  type: array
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
                tls:
                  description: The certificate and TLS settings. HTTP/2 is on.
                  properties:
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
              type: object
              x-kubernetes-validations:
                - message: protocol HTTPS needs tls.secretName, the Secret with the certificate
                  rule: 'has(self.tls) || !((has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTPS''])'
                - message: tls.redirect.port is the plain HTTP port and must differ from port
                  rule: '!has(self.tls) || !has(self.tls.redirect) || (has(self.tls.redirect.port) ? self.tls.redirect.port : 80) != (has(self.port) ? self.port : 443)'
                - message: tls applies only to protocol HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTPS''] || !(has(self.tls))'
                - message: routes applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.routes))'
                - message: pools[].sessionAffinity applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.pools) && self.pools.exists(item5, has(item5.sessionAffinity)))'
                - message: pools[].keepAlive applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.pools) && self.pools.exists(item5, has(item5.keepAlive)))'
                - message: sessionAffinity applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.sessionAffinity))'
                - message: keepAlive applies only to protocol HTTP or HTTPS; remove it or change spec.protocol
                  rule: '(has(self.protocol) ? self.protocol : ''HTTP'') in [''HTTP'', ''HTTPS''] || !(has(self.keepAlive))'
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
