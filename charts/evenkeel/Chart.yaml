apiVersion: v2
name: evenkeel
description: A Kubernetes operator that runs unmodified nginx as a load balancer
type: application
version: 0.1.0
appVersion: 0.1.0
kubeVersion: '>=1.29.0-0'
keywords: [nginx, load-balancer, operator]
